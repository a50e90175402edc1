// The USB and BLE benchmarks' public names. The code that measures loads on first use.
import type { AcknowledgedOptions, AcknowledgedResult } from "../ble/acknowledged.ts";
import type { BleBenchOptions, BlePeer, BleResult, BleScanOptions } from "../ble/bleuio.ts";
import { wholeRun } from "../errors.ts";
import { withLinkAlone } from "../links/claims.ts";
import type { Link } from "../links/link.ts";
import type { UsbResult } from "./benchmark.ts";
import type { UsbBenchOptions } from "./options.ts";

export { listPorts, type Ports } from "./ports.ts";
export type { AcknowledgedOptions, AcknowledgedResult };
export type { BleBenchOptions, BlePeer, BleResult, UsbBenchOptions, UsbResult };

/** Measures the bulk throughput of the USB device with these ids, such as "1d6b:0104". */
export async function benchmarkUsb(id: string, options?: UsbBenchOptions): Promise<UsbResult> {
  return wholeRun(await (await import("./benchmark.ts")).measureUsb(id, options));
}

/** Sends a payload in text commands, each after the line that acknowledges the last. */
export async function transferAcknowledged(
  link: Link,
  options: AcknowledgedOptions,
): Promise<AcknowledgedResult> {
  const { measureAcknowledged } = await import("../ble/acknowledged.ts");
  return wholeRun(await withLinkAlone(link, () => measureAcknowledged(link, options)));
}

/** Connects a BleuIO dongle to a peer, measures writes to one characteristic, and disconnects. */
export async function benchmarkBle(link: Link, options: BleBenchOptions): Promise<BleResult> {
  const { measureBle } = await import("../ble/bleuio.ts");
  return wholeRun(await withLinkAlone(link, () => measureBle(link, options)));
}

/** The peers that a BleuIO dongle hears, the strongest first. */
export async function scanBle(link: Link, options?: BleScanOptions): Promise<BlePeer[]> {
  const { scanForPeers } = await import("../ble/bleuio.ts");
  return await withLinkAlone(link, () => scanForPeers(link, options));
}
