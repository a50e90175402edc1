import { DeviceError } from "../../base/errors.ts";
import { libc, TERMINAL_FLAGS } from "./libc.ts";

/** Makes a pseudo-terminal. Programs open `path`; `fd` is the far end, and does not block. */
export function openPseudoTerminal(): { fd: number; path: string } {
  const fd = libc.posix_openpt(TERMINAL_FLAGS);
  const name = fd >= 0 && libc.grantpt(fd) === 0 && libc.unlockpt(fd) === 0 && libc.ptsname(fd);
  if (!name) throw new DeviceError("Cannot make a pseudo-terminal: the system has none left");
  return { fd, path: Deno.UnsafePointerView.getCString(name) };
}
