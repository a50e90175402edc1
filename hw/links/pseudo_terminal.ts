import { DeviceError } from "../errors.ts";
import { libc } from "./libc.ts";

// O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC
const FLAGS = Deno.build.os === "darwin"
  ? 0x2 | 0x20000 | 0x4 | 0x1000000
  : 0x2 | 0x100 | 0x800 | 0x80000;

/** Makes a pseudo-terminal. Programs open `path`; `fd` is the far end, and does not block. */
export function openPseudoTerminal(): { fd: number; path: string } {
  const fd = libc.posix_openpt(FLAGS);
  const name = fd >= 0 && libc.grantpt(fd) === 0 && libc.unlockpt(fd) === 0 && libc.ptsname(fd);
  if (!name) throw new DeviceError("Cannot make a pseudo-terminal: the system has none left");
  return { fd, path: Deno.UnsafePointerView.getCString(name) };
}
