import { Command } from "@commander-js/extra-typings";
import { EXIT_CODES, UsageError } from "../../base/errors.ts";
import { withPrefix } from "../../base/format.ts";
import { toAmount } from "../../base/units.ts";
import {
  type BleBenchOptions,
  type BlePeer,
  type BleResult,
  BLEUIO_BAUD,
  measureBle,
  scanForPeers,
  toBlePlan,
} from "../../hw/ble/bleuio.ts";
import { onLinkProgress } from "../../hw/link_bench/progress.ts";
import type { Link } from "../../hw/links/link.ts";
import { openLink } from "../../hw/open_link.ts";
import { benchmarkEntry } from "../../runner/reports/report.ts";
import type { ScenarioResult } from "../../runner/run_scenario.ts";
import { progressBar } from "../../terminal/progress.ts";
import { dashboardOption, hostOption, portOption } from "../dashboard.ts";
import { finishRun } from "../finish_run.ts";
import { type LinkWatch, watchingLink } from "../link_watch.ts";
import { examples, jsonOption, printJson } from "../options.ts";
import { formatBlePeers, formatBleResult } from "../print/ble_report.ts";
import { startReporting, withReporting } from "../reporting.ts";

interface Work {
  readonly scan?: Parameters<typeof scanForPeers>[1];
  readonly transfer?: BleBenchOptions;
}

async function perform(
  link: Link,
  { scan, transfer }: Work,
  watch: LinkWatch,
  onPeers: (peers: BlePeer[]) => void,
): Promise<BleResult | undefined> {
  const bar = progressBar(link.name);
  const { signal } = watch;
  watch.progress("BLE writes", link.clock.kind);
  onLinkProgress(link, (now) => {
    bar.update(now.fraction, withPrefix(now.bytesPerSecond, "B/s"));
    watch.progress("BLE writes", link.clock.kind, now);
  });
  try {
    if (scan) {
      bar.update(undefined, "is scanning…");
      const peers = await scanForPeers(link, { ...scan, signal });
      bar.clear();
      onPeers(peers);
    }
    if (!transfer) return undefined;
    bar.update(undefined, "is connecting…");
    return await measureBle(link, { ...transfer, signal });
  } finally {
    bar.clear();
    await link.close();
  }
}

function toEntry(result: BleResult, min: number | undefined): ScenarioResult {
  const { device, clock, notes, packet, packetTime } = result;
  return benchmarkEntry({
    ...{ name: `BLE writes of ${packet} B`, device, clock, warnings: notes },
    series: { settings: { packet }, intervals: result.intervals },
    figures: [
      ["payload rate", result.bytesPerSecond, { unit: "B/s", better: "higher", min }],
      ["wire rate", result.wireBytesPerSecond, { unit: "B/s", better: "higher" }],
      ["time a packet", packetTime?.mean, { unit: "s", better: "lower" }],
    ],
  });
}

export const command = withReporting(
  new Command("ble")
    .description("measure BLE writes through a BleuIO dongle")
    .argument("<device>", "the dongle: a serial path, tcp:// or rfc2217://")
    .option("--scan [time]", "list the peers in range (default: 5s)")
    .option("--peer <mac>", "the peer's address, with [1] before a random one")
    .option("--handle <hex>", "the characteristic to write to")
    .option("--packet <bytes>", "payload a write, up to 244 (default: 150)")
    .option("--bytes <count>", "the whole payload (default: 500k)")
    .option("--timeout <time>", "for each answer (default: 5s)")
    .option("--connect-timeout <time>", "for the connection (default: 15s)")
    .option("--min-rate <rate>", "exit 1 below this many payload bytes a second")
    .addOption(dashboardOption).addOption(portOption).addOption(hostOption)
    .addOption(jsonOption),
)
  .addHelpText(
    "after",
    examples(
      "ble /dev/ttyACM0 --scan",
      "ble /dev/ttyACM0 --peer 40:48:FD:E5:2D:05 --handle 0011 --bytes 100k",
    ),
  )
  .action(async (device, options) => {
    const { peer, handle, packet, bytes, timeout, connectTimeout, json } = options;
    const transfer = peer === undefined || handle === undefined
      ? undefined
      : { peer, handle, packet, bytes, timeout, connectTimeout };
    if (transfer) toBlePlan(transfer);
    else if (!options.scan || (peer ?? handle ?? options.minRate ?? options.baseline)) {
      throw new UsageError(
        "Cannot measure without a peer and a handle\nGive --peer and --handle, or --scan alone.",
      );
    }
    const duration = options.scan === true ? undefined : options.scan;
    const scan = options.scan === undefined ? undefined : { duration, timeout };
    const minRate = options.minRate === undefined ? undefined : toAmount(options.minRate, "a rate");
    const reporting = await startReporting("ble", options);

    await watchingLink(device, options, async (watch) => {
      let peers: BlePeer[] | undefined;
      const link = await openLink(device, { baud: BLEUIO_BAUD });
      const result = await perform(link, { scan, transfer }, watch, (found) => {
        peers = found;
        if (!json) console.log(formatBlePeers(found) + (transfer ? "\n" : ""));
      });
      if (json) printJson({ ...result, peers });
      else if (result) console.log(formatBleResult(result));
      const entries = result ? [toEntry(result, minRate)] : [];
      watch.conclude(entries, result?.error);
      Deno.exitCode = result
        ? await finishRun(result, entries, reporting)
        : EXIT_CODES[watch.signal.aborted ? "interrupted" : "passed"];
    });
  });
