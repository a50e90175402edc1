// The BLE benchmarks' public names. The code that measures loads on first use.
import { wholeRun } from "../../base/errors.ts";
import { withLinkAlone } from "../links/claims.ts";
import type { Link } from "../links/link.ts";
import type { AcknowledgedOptions, AcknowledgedResult } from "./acknowledged.ts";
import type { BleBenchOptions, BlePeer, BleResult, BleScanOptions } from "./bleuio.ts";

export type { AcknowledgedOptions, AcknowledgedResult, TransferSize } from "./acknowledged.ts";
export type { BleBenchOptions, BlePeer, BleResult, BleScanOptions } from "./bleuio.ts";
export type { LinePattern, TransferStop } from "./dialogue.ts";

/** Sends a payload in text commands, each after the line that acknowledges the last. */
export async function transferAcknowledged(
  link: Link,
  options: AcknowledgedOptions,
): Promise<AcknowledgedResult> {
  const { measureAcknowledged } = await import("./acknowledged.ts");
  return wholeRun(await withLinkAlone(link, () => measureAcknowledged(link, options)));
}

/** Connects a BleuIO dongle to a peer, measures writes to one characteristic, and disconnects. */
export async function benchmarkBle(link: Link, options: BleBenchOptions): Promise<BleResult> {
  const { measureBle } = await import("./bleuio.ts");
  return wholeRun(await withLinkAlone(link, () => measureBle(link, options)));
}

/** The peers that a BleuIO dongle hears, the strongest first. */
export async function scanBle(link: Link, options?: BleScanOptions): Promise<BlePeer[]> {
  const { scanForPeers } = await import("./bleuio.ts");
  return await withLinkAlone(link, () => scanForPeers(link, options));
}
