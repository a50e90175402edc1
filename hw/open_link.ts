import { checkOptions } from "../base/checks.ts";
import { UsageError } from "../base/errors.ts";
import { quoted } from "../base/text.ts";
import { linkKind } from "./links/device_name.ts";
import { changeLine, DEFAULT_LINE, type LineOptions } from "./links/line.ts";
import type { Link } from "./links/link.ts";

/** How `openLink` sets a line up. */
export interface LinkOptions extends LineOptions {
  /** Paces an emulated board to the wall clock. */
  readonly realTime?: boolean;
}

/**
 * Opens `uno`, `uno:FILE.hex`, `loop`, a serial path or COM port, `tcp://HOST:PORT` or
 * `rfc2217://HOST:PORT`. Each kind's code loads on first use.
 */
export async function openLink(device = "uno", options: LinkOptions = {}): Promise<Link> {
  checkOptions("a link", options, [...Object.keys(DEFAULT_LINE), "realTime"]);
  const { realTime = false, ...changes } = options;
  if (typeof realTime !== "boolean") {
    throw new UsageError(`Cannot use ${quoted(realTime)} as realTime: give true or false`);
  }
  const line = changeLine(DEFAULT_LINE, changes);
  const windows = Deno.build.os === "windows";
  switch (linkKind(device)) {
    case "uno":
      return (await import("./emulator/emulated_link.ts"))
        .openEmulatedLink(device, line, realTime);
    case "network":
      return (await import("./links/network_link.ts")).openNetworkLink(device, line);
    case "loop":
      return windows
        ? (await import("./links/windows/pipe_loop.ts")).openPipeLoop(line)
        : (await import("./links/loop.ts")).openLoop(line);
    case "port":
      return windows
        ? (await import("./links/windows/com_port.ts")).openComPort(device, line)
        : (await import("./links/serial_port.ts")).openSerialPort(device, line);
  }
}
