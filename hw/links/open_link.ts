import { refuseUnknownKeys, UsageError } from "../errors.ts";
import { changeLine, DEFAULT_LINE, type LineOptions } from "./line.ts";
import type { Link } from "./link.ts";
import { windowsError } from "./port_problems.ts";

export interface LinkOptions extends LineOptions {
  /** Paces an emulated board to the wall clock. */
  readonly realTime?: boolean;
}

export function isEmulated(device: string): boolean {
  return device === "uno" || device.startsWith("uno:");
}

/** Which kind of link a device's name asks for. It refuses one that `os` does not have. */
export function linkKind(device: string, os = Deno.build.os): "uno" | "network" | "loop" | "port" {
  if (typeof device !== "string" || device === "") {
    throw new UsageError(
      "Cannot open a device without a name\nGive uno, loop, a serial path, tcp:// or rfc2217://.",
    );
  }
  if (isEmulated(device)) return "uno";
  if (/^[a-z][a-z\d]+:\/\//i.test(device)) return "network";
  // WSL and containers are Linux, but a COM port is just as far away there.
  if (os === "windows" || /^(\\\\\.\\)?com\d+:?$/i.test(device)) throw windowsError(device);
  return device === "loop" ? "loop" : "port";
}

/**
 * Opens `uno`, `uno:FILE.hex`, `loop`, a serial path, `tcp://HOST:PORT` or `rfc2217://HOST:PORT`.
 * Each kind's code loads on first use.
 */
export async function openLink(device = "uno", options: LinkOptions = {}): Promise<Link> {
  refuseUnknownKeys(options, [...Object.keys(DEFAULT_LINE), "realTime"], "a link's option");
  const { realTime = false, ...changes } = options;
  const line = changeLine(DEFAULT_LINE, changes);
  switch (linkKind(device)) {
    case "uno":
      return (await import("../emulator/emulated_link.ts"))
        .openEmulatedLink(device, line, realTime);
    case "network":
      return (await import("./network_link.ts")).openNetworkLink(device, line);
    case "loop":
      return (await import("./loop.ts")).openLoop(line);
    case "port":
      return (await import("./serial_port.ts")).openSerialPort(device, line);
  }
}
