import { Command, Option } from "@commander-js/extra-typings";
import { EXIT_CODES, UsageError } from "../../base/errors.ts";
import { withPrefix } from "../../base/format.ts";
import { plain } from "../../base/text.ts";
import { splitAmounts, toAmount, toSeconds } from "../../base/units.ts";
import type { Plan } from "../../hw/link_bench/options.ts";
import { planSweep } from "../../hw/link_bench/plan_sweep.ts";
import { onLinkProgress } from "../../hw/link_bench/progress.ts";
import { LINK_MODES, type LinkResult } from "../../hw/link_bench/result.ts";
import { runPlans, skipsSearch } from "../../hw/link_bench/runs.ts";
import { changeLine, DEFAULT_LINE, type LineOptions } from "../../hw/links/line.ts";
import { openLink } from "../../hw/open_link.ts";
import { GrowingFile } from "../../runner/files/growing_file.ts";
import { writeAtomically } from "../../runner/files/write_atomically.ts";
import { benchmarkEntry } from "../../runner/reports/report.ts";
import type { ScenarioResult } from "../../runner/run_scenario.ts";
import { progressBar } from "../../terminal/progress.ts";
import { dashboardOption, hostOption, portOption } from "../dashboard.ts";
import { unescapeBytes } from "../escapes.ts";
import { type LinkWatch, watchingLink } from "../link_watch.ts";
import { examples, jsonOption, printJson, wholeNumber } from "../options.ts";
import { linkSweepToJson } from "../print/link_json.ts";
import {
  formatLinkResult,
  formatLinkSweep,
  linkIntervalsToCsv,
  linkResultsToCsv,
  nameRun,
} from "../print/link_report.ts";
import { attempt, checkOutputPath, startReporting, withReporting } from "../reporting.ts";

interface Bounds {
  readonly minRate?: number;
  readonly maxLatency?: number;
  readonly maxSilence?: number;
}

/** The flag behind each figure's limit. The other figures count damage, which the result shows. */
const LIMIT_FLAGS: Record<string, string> = {
  throughput: "--min-rate",
  "latency p99": "--max-latency",
  "longest silence": "--max-silence",
};

async function measure(device: string, plans: Plan[], watch: LinkWatch): Promise<LinkResult[]> {
  // An emulated board is not paced for a page: it would idle between round trips, and lower the rate.
  const link = await openLink(device, plans[0].line);
  const bar = progressBar(device);
  let run = 0;
  bar.update(undefined, skipsSearch(plans[0]) ? "is awaited…" : "is being asked what it runs…");
  watch.progress(device, link.clock.kind);
  onLinkProgress(link, (now) => {
    const { fraction = 0, bytesPerSecond, latency } = now, { packet } = plans[run];
    const setting = `${link.line.baud} baud${packet ? `, ${packet} B a packet` : ""}`;
    const place = plans.length > 1 ? `run ${run + 1} of ${plans.length}: ` : "";
    watch.progress(place + setting, link.clock.kind, now);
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

function toEntry(result: LinkResult, bounds: Bounds): ScenarioResult {
  const { device, clock, notes, latency, lines, baud, packet, intervals } = result;
  const { minRate, maxLatency, maxSilence } = bounds;
  // A limit on a figure that could not be had is missed, not skipped.
  const p99 = latency?.p99 ?? (maxLatency === undefined ? null : NaN);
  return benchmarkEntry({
    ...{ name: nameRun(result), device, clock, warnings: notes },
    series: {
      settings: { baud, ...packet && { packet } },
      intervals,
      histogram: latency?.histogram,
    },
    figures: [
      ["throughput", result.bytesPerSecond, { unit: "B/s", better: "higher", min: minRate }],
      ["latency p50", latency?.p50, { unit: "s", better: "lower" }],
      ["latency p99", p99, { unit: "s", better: "lower", max: maxLatency }],
      ...(["lost", "corrupted", "extra"] as const).map((kind) =>
        [kind, Number.isNaN(result[kind]) ? null : result[kind], { unit: "B", max: 0 }] as const
      ),
      ["longest silence", result.longestSilence, { unit: "s", max: maxSilence }],
      ["lines lost", lines?.lost, { max: 0 }],
      ["lines damaged", lines?.damaged, { max: 0 }],
      ["restarts", result.stream?.restarts, { better: "lower" }],
      ["missed replies", result.replies?.missed, { max: 0 }],
      ["late answers", result.late || null, { max: 0 }],
    ],
  });
}

function missedLimits({ name, measurements }: ScenarioResult): string[] {
  return measurements.filter(({ passed, name }) => !passed && name in LIMIT_FLAGS).map((miss) => {
    const shown = (value: number) => Number.isNaN(value) ? "unknown" : withPrefix(value, miss.unit);
    const limit = `${LIMIT_FLAGS[miss.name]} ${shown(miss.min ?? miss.max!)}`;
    return `Missed ${limit}: the ${miss.name} is ${shown(miss.value)} (${name})`;
  });
}

function exitCodeOf({ ended }: LinkResult, entries: ScenarioResult[]): number {
  if (ended !== "complete") return EXIT_CODES[ended === "interrupted" ? ended : "device"];
  return EXIT_CODES[entries.every(({ outcome }) => outcome === "passed") ? "passed" : "check"];
}

export const command = withReporting(
  new Command("serial")
    .description("measure a serial link, or a device's own stream or commands")
    .argument("[device]", "uno, uno:FILE.hex, loop, a serial path, tcp:// or rfc2217://", "uno")
    .addOption(new Option("--mode <mode>", "what to measure (default: echo)").choices(LINK_MODES))
    .option("--baud <rates>", "the line's rate (default: 57600); a list such as 9600,1M sweeps")
    .option("--packet <sizes>", "bytes a write or a round trip; a list such as 1,16,256 sweeps")
    .option("--bytes <count>", "end after this many bytes")
    .option("--count <count>", "end after this many packets or round trips")
    .option("--duration <time>", "end after this long (default: 2s)")
    .option("--window <bytes>", "the most bytes in flight; by default it adapts to the link")
    .option("--interval <time>", "the length of each reported interval (default: 0.5s)")
    .option("--send <text>", "a command for --expect, or to start a stream; takes \\r, \\n, \\xNN")
    .option("--expect <pattern>", "time --send until this regular expression matches the reply")
    .option("--timeout <time>", "the wait for a reply (default: 1s), or for a stream to start")
    .option("--save <file>", "in listen mode, keep the bytes in this file")
    .option(
      "--no-search",
      "do not ask what the far end runs: it echoes, or in send mode only reads",
    )
    .option("--data-bits <bits>", "5, 6, 7 or 8 (default: 8)", wholeNumber)
    .option("--parity <parity>", "none, even or odd (default: none)", (text) => text.toLowerCase())
    .option("--stop-bits <bits>", "1 or 2 (default: 1)", wholeNumber)
    .option("--rtscts", "use hardware flow control")
    .option("--no-dtr", "hold DTR low")
    .option("--no-rts", "hold RTS low")
    .option("--min-rate <rate>", "exit 1 below this many bytes a second")
    .option("--max-latency <time>", "exit 1 if the 99th percentile is longer; implies latency mode")
    .option("--max-silence <time>", "in listen mode, exit 1 if nothing comes for longer")
    .option("--csv <file>", "write a row for each run")
    .option("--intervals-csv <file>", "write a row for each interval")
    .addOption(dashboardOption).addOption(portOption).addOption(hostOption)
    .addOption(jsonOption),
)
  .addHelpText(
    "after",
    examples(
      "serial /dev/ttyACM0 --baud 115200 --min-rate 11k",
      "serial /dev/ttyUSB0 --baud 9600 --mode listen --duration 10s --save gps.log",
      "serial /dev/ttyUSB0 --baud 115200 --send 'AT\\r' --expect OK --max-latency 20ms",
      "serial uno --mode latency --baud 57600,1M --packet 1,32",
      "serial rfc2217://lab-pi:2217 --mode receive --baud 500k --duration 10s",
    ),
  )
  .action(async (device, options) => {
    const { bytes, count, duration, window, interval, csv, intervalsCsv } = options;
    const { expect, timeout, search, save } = options;
    const bounds = {
      minRate: options.minRate === undefined ? undefined : toAmount(options.minRate, "a rate"),
      maxLatency: options.maxLatency === undefined ? undefined : toSeconds(options.maxLatency),
      maxSilence: options.maxSilence === undefined ? undefined : toSeconds(options.maxSilence),
    };
    const mode = options.mode ?? (bounds.maxLatency === undefined ? undefined : "latency");
    if (bounds.maxLatency !== undefined && mode !== "latency") {
      throw new UsageError(`Cannot use --max-latency in ${mode} mode\nUse --mode latency.`);
    }
    if ((save ?? bounds.maxSilence) !== undefined && mode !== "listen") {
      const flag = save === undefined ? "--max-silence" : "--save";
      throw new UsageError(`Cannot use ${flag} without listening\nAdd --mode listen.`);
    }
    const { dataBits, parity, stopBits, rtscts, dtr, rts } = options;
    const line = { dataBits, parity, stopBits, rtscts, dtr, rts } as LineOptions;
    const [baud, packet] = [options.baud, options.packet]
      .map((list) => list === undefined ? undefined : splitAmounts(list));
    const plans = planSweep(changeLine(DEFAULT_LINE, line), {
      ...{ mode, baud, packet, bytes, count, duration, window, interval, expect, timeout, search },
      send: options.send === undefined ? undefined : unescapeBytes(options.send),
    });
    if (save !== undefined && plans.length > 1) {
      throw new UsageError("Cannot save the bytes of a sweep in one file\nGive one baud rate.");
    }
    for (const path of [csv, intervalsCsv, save]) if (path !== undefined) checkOutputPath(path);
    const reporting = await startReporting("serial", options);

    await watchingLink(device, options, async (watch) => {
      const saved = save === undefined ? undefined : new GrowingFile(save);
      const onBytes = saved?.add.bind(saved);
      let saveCode = 0;
      const watched = plans.map((plan) => ({ ...plan, onBytes, signal: watch.signal }));
      const results = await measure(device, watched, watch)
        .finally(async () => saveCode = await attempt(() => saved?.finish()));
      if (options.json) {
        printJson(plans.length > 1 ? linkSweepToJson(results) : results[0]);
      } else {console.log(
          plans.length > 1 ? formatLinkSweep(results) : formatLinkResult(results[0]),
        );}
      if (csv !== undefined) writeAtomically(csv, linkResultsToCsv(results));
      if (intervalsCsv !== undefined) writeAtomically(intervalsCsv, linkIntervalsToCsv(results));

      const last = results.at(-1)!, entries = results.map((result) => toEntry(result, bounds));
      watch.conclude(entries, last.error);
      const problems = last.error === undefined ? entries.flatMap(missedLimits) : [last.error];
      for (const problem of problems) console.error(plain(problem, { keepLines: true }));
      // A run that lost its device is no baseline, and is not judged against one.
      const scenarios = last.error === undefined ? entries : [];
      const code = Math.max(saveCode, exitCodeOf(last, entries));
      Deno.exitCode = await reporting.finish({ scenarios }, code);
    });
  });
