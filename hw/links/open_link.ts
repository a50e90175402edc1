import { changeLine, DEFAULT_LINE, type LineOptions } from "./line.ts";
import type { Link } from "./link.ts";

export interface LinkOptions extends LineOptions {
  /** Paces an emulated board to the wall clock. */
  readonly realTime?: boolean;
}

/** Firmata's customary rate. */
export const DEFAULT_BAUD = DEFAULT_LINE.baud;

export function isEmulated(device: string): boolean {
  return device === "uno" || device.startsWith("uno:");
}

/** Opens `uno`, `uno:FILE.hex`, `loop` or a serial path. Each kind's code loads on first use. */
export async function openLink(device = "uno", options: LinkOptions = {}): Promise<Link> {
  const { realTime = false, ...changes } = options;
  const line = changeLine(DEFAULT_LINE, changes);
  if (isEmulated(device)) {
    const { openEmulatedLink } = await import("../emulator/emulated_link.ts");
    return openEmulatedLink(device, line, realTime);
  }
  if (device === "loop") return (await import("./loop.ts")).openLoop(line);
  return (await import("./serial_port.ts")).openSerialPort(device, line);
}
