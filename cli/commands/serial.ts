import { Command, Option } from "@commander-js/extra-typings";
import { EXIT_CODES, UsageError } from "../../base/errors.ts";
import { withPrefix } from "../../base/format.ts";
import { plain } from "../../base/text.ts";
import { splitAmounts, toAmount, toSeconds } from "../../base/units.ts";
import { planSweep } from "../../hw/link_bench/benchmark.ts";
import type { Plan } from "../../hw/link_bench/options.ts";
import { onLinkProgress } from "../../hw/link_bench/progress.ts";
import { LINK_MODES, type LinkResult } from "../../hw/link_bench/result.ts";
import { runPlans } from "../../hw/link_bench/runs.ts";
import { changeLine, DEFAULT_LINE, type LineOptions } from "../../hw/links/line.ts";
import { openLink } from "../../hw/open_link.ts";
import { writeAtomically } from "../../runner/files/write_atomically.ts";
import { interruption } from "../../runner/interruption.ts";
import { benchmarkEntry } from "../../runner/reports/report.ts";
import type { ScenarioResult } from "../../runner/run_scenario.ts";
import { progressBar } from "../../terminal/progress.ts";
import { examples, jsonOption, printJson, wholeNumber } from "../options.ts";
import { linkSweepToJson } from "../print/link_json.ts";
import {
  formatLinkResult,
  formatLinkSweep,
  linkIntervalsToCsv,
  linkResultsToCsv,
  nameRun,
} from "../print/link_report.ts";
import { checkOutputPath, startReporting, withReporting } from "../reporting.ts";

interface Bounds {
  readonly minRate?: number;
  readonly maxLatency?: number;
}

async function measure(device: string, plans: Plan[]): Promise<LinkResult[]> {
  const link = await openLink(device, plans[0].line);
  const bar = progressBar(device);
  let run = 0;
  bar.update(undefined, "is being asked what it runs…");
  onLinkProgress(link, ({ fraction = 0, bytesPerSecond, latency }) => {
    const detail = latency ? withPrefix(latency, "s") : withPrefix(bytesPerSecond, "B/s");
    bar.update((run + fraction) / plans.length, detail);
  });
  try {
    return await runPlans(link, plans, () => run++);
  } finally {
    bar.clear();
    await link.close();
  }
}

function toEntry(result: LinkResult, { minRate, maxLatency }: Bounds): ScenarioResult {
  const { device, clock, notes, latency } = result;
  // A limit on a figure that could not be had is missed, not skipped.
  const p99 = latency?.p99 ?? (maxLatency === undefined ? null : NaN);
  return benchmarkEntry({
    ...{ name: nameRun(result), device, clock, warnings: notes },
    figures: [
      ["throughput", result.bytesPerSecond, { unit: "B/s", better: "higher", min: minRate }],
      ["latency p50", latency?.p50, { unit: "s", better: "lower" }],
      ["latency p99", p99, { unit: "s", better: "lower", max: maxLatency }],
      ...(["lost", "corrupted", "extra"] as const).map((kind) =>
        [kind, result.confirmed ? result[kind] : null, { unit: "B", max: 0 }] as const
      ),
    ],
  });
}

function missedLimits({ name, measurements }: ScenarioResult): string[] {
  return measurements.filter(({ passed, unit }) => !passed && unit !== "B").map((miss) => {
    const shown = (value: number) => Number.isNaN(value) ? "unknown" : withPrefix(value, miss.unit);
    const limit = miss.min === undefined
      ? `--max-latency ${shown(miss.max!)}`
      : `--min-rate ${shown(miss.min)}`;
    return `Missed ${limit}: the ${miss.name} is ${shown(miss.value)} (${name})`;
  });
}

function exitCodeOf({ ended }: LinkResult, entries: ScenarioResult[]): number {
  if (ended !== "complete") return EXIT_CODES[ended === "interrupted" ? ended : "device"];
  return EXIT_CODES[entries.every(({ outcome }) => outcome === "passed") ? "passed" : "check"];
}

export const command = withReporting(
  new Command("serial")
    .description("measure a serial link, checking every byte")
    .argument("[device]", "uno, uno:FILE.hex, loop, a serial path, tcp:// or rfc2217://", "uno")
    .addOption(new Option("--mode <mode>", "what to measure (default: echo)").choices(LINK_MODES))
    .option("--baud <rates>", "the line's rate (default: 57600); a list such as 9600,1M sweeps")
    .option("--packet <sizes>", "bytes a write or a round trip; a list such as 1,16,256 sweeps")
    .option("--bytes <count>", "end after this many bytes")
    .option("--count <count>", "end after this many packets or round trips")
    .option("--duration <time>", "end after this long (default: 2s)")
    .option("--window <bytes>", "the most bytes in flight (default: adapts to the link)")
    .option("--interval <time>", "the length of each reported interval (default: 0.5s)")
    .option("--data-bits <bits>", "5, 6, 7 or 8 (default: 8)", wholeNumber)
    .option("--parity <parity>", "none, even or odd (default: none)", (text) => text.toLowerCase())
    .option("--stop-bits <bits>", "1 or 2 (default: 1)", wholeNumber)
    .option("--rtscts", "use hardware flow control")
    .option("--no-dtr", "hold DTR low")
    .option("--no-rts", "hold RTS low")
    .option("--min-rate <rate>", "exit 1 below this many bytes a second")
    .option("--max-latency <time>", "exit 1 if the 99th percentile is longer; implies latency mode")
    .option("--csv <file>", "write a row for each run")
    .option("--intervals-csv <file>", "write a row for each interval")
    .addOption(jsonOption),
)
  .addHelpText(
    "after",
    examples(
      "serial /dev/ttyACM0 --baud 115200 --min-rate 11k",
      "serial uno --mode latency --baud 57600,1M --packet 1,32",
      "serial rfc2217://lab-pi:2217 --mode receive --baud 500k --duration 10s",
    ),
  )
  .action(async (device, options) => {
    const { bytes, count, duration, window, interval, csv, intervalsCsv } = options;
    const bounds = {
      minRate: options.minRate === undefined ? undefined : toAmount(options.minRate, "a rate"),
      maxLatency: options.maxLatency === undefined ? undefined : toSeconds(options.maxLatency),
    };
    const mode = options.mode ?? (bounds.maxLatency === undefined ? undefined : "latency");
    if (bounds.maxLatency !== undefined && mode !== "latency") {
      throw new UsageError(`Cannot use --max-latency in ${mode} mode\nUse --mode latency.`);
    }
    const { dataBits, parity, stopBits, rtscts, dtr, rts } = options;
    const line = { dataBits, parity, stopBits, rtscts, dtr, rts } as LineOptions;
    const [baud, packet] = [options.baud, options.packet]
      .map((list) => list === undefined ? undefined : splitAmounts(list));
    const plans = planSweep(changeLine(DEFAULT_LINE, line), {
      ...{ mode, baud, packet, bytes, count, duration, window, interval },
      signal: interruption(),
    });
    for (const path of [csv, intervalsCsv]) if (path !== undefined) checkOutputPath(path);
    const reporting = await startReporting("serial", options);

    const results = await measure(device, plans);
    if (options.json) {
      printJson(plans.length > 1 ? linkSweepToJson(results) : results[0]);
    } else console.log(plans.length > 1 ? formatLinkSweep(results) : formatLinkResult(results[0]));
    if (csv !== undefined) writeAtomically(csv, linkResultsToCsv(results));
    if (intervalsCsv !== undefined) writeAtomically(intervalsCsv, linkIntervalsToCsv(results));

    const last = results.at(-1)!, entries = results.map((result) => toEntry(result, bounds));
    const problems = last.error === undefined ? entries.flatMap(missedLimits) : [last.error];
    for (const problem of problems) console.error(plain(problem, { keepLines: true }));
    // A run that lost its device is no baseline, and is not judged against one.
    const scenarios = last.error === undefined ? entries : [];
    Deno.exitCode = await reporting.finish({ scenarios }, exitCodeOf(last, entries));
  });
