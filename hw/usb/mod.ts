// The USB benchmark's public names. The code that measures loads on first use.
import { wholeRun } from "../../base/errors.ts";
import type { UsbResult } from "./benchmark.ts";
import type { UsbBenchOptions } from "./options.ts";

export { listPorts, type Ports } from "./ports.ts";
export type { PortInfo, SerialPortInfo, UsbDeviceInfo, UsbSpeed } from "./device.ts";
export type { UsbProgress } from "./options.ts";
export type { PacketPattern } from "./packet_patterns.ts";
export type { UsbRun } from "./runs.ts";
export type { UsbBenchOptions, UsbResult };

/** Measures the bulk throughput of the USB device with these ids, such as "1d6b:0104". */
export async function benchmarkUsb(id: string, options?: UsbBenchOptions): Promise<UsbResult> {
  return wholeRun(await (await import("../usb/benchmark.ts")).measureUsb(id, options));
}
