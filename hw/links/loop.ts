import { libc } from "./libc.ts";
import type { LineSettings, Link } from "./link.ts";
import { openPseudoTerminal } from "./pseudo_terminal.ts";
import { openSerialPort } from "./serial_port.ts";

/** A pseudo-terminal whose far end echoes from another thread: this host's own ceiling. */
export async function openLoop(line: LineSettings): Promise<Link> {
  const { fd, path } = openPseudoTerminal();
  const link = await openSerialPort(path, line, "loop").catch((error) => {
    libc.close(fd);
    throw error;
  });
  const echo = new Worker(new URL("./loop_echo.worker.ts", import.meta.url), { type: "module" });
  await new Promise((resolve) => {
    echo.onmessage = resolve;
    echo.postMessage(fd);
  });
  return link;
}
