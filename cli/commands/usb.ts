import { Command, Option } from "@commander-js/extra-typings";
import { withPrefix } from "../../base/format.ts";
import { toAmount } from "../../base/units.ts";
import { measureUsb, type UsbResult } from "../../hw/usb/benchmark.ts";
import { USB_MODES, USB_PATTERNS } from "../../hw/usb/options.ts";
import { benchmarkEntry } from "../../runner/reports/report.ts";
import type { ScenarioResult } from "../../runner/run_scenario.ts";
import { progressBar } from "../../terminal/progress.ts";
import { dashboardOption, hostOption, portOption } from "../dashboard.ts";
import { finishRun } from "../finish_run.ts";
import { watchingLink } from "../link_watch.ts";
import { examples, jsonOption, printJson } from "../options.ts";
import { formatUsbResult } from "../print/usb_report.ts";
import { startReporting, withReporting } from "../reporting.ts";

function toEntries(result: UsbResult, min: number | undefined): ScenarioResult[] {
  const { device, clock, notes, size, depth } = result;
  return result.runs.map((run) =>
    benchmarkEntry({
      name: `bulk ${run.direction}, ${depth} × ${size} B`,
      ...{ device, clock, warnings: notes },
      series: { settings: { size, depth }, intervals: run.intervals },
      figures: [
        ["throughput", run.bytesPerSecond, { unit: "B/s", better: "higher", min }],
        ["lost", run.lost, { unit: "B", max: 0 }],
        ["corrupted", run.corrupted, { unit: "B", max: 0 }],
        ["extra", run.extra, { unit: "B", max: 0 }],
        ["lines lost", run.lines?.lost, { max: 0 }],
        ["lines damaged", run.lines?.damaged, { max: 0 }],
        ["stalls", run.stalls, { max: 0 }],
      ],
    })
  );
}

export const command = withReporting(
  new Command("usb")
    .description("measure a USB device's bulk throughput, checking its data")
    .argument("<vid:pid>", "the device's ids in hexadecimal, as `ports` lists them")
    .addOption(
      new Option("--mode <mode>", "IN then OUT (the default), one of them, or through an echo")
        .choices(USB_MODES),
    )
    .option("--bytes <count>", "how much to move each way")
    .option("--duration <time>", "how long to run each way (default: 2s)")
    .option("--size <bytes>", "bytes a transfer (default: 64KiB; 4KiB at full speed)")
    .option("--depth <count>", "transfers in flight (default: 4)")
    .addOption(
      new Option("--pattern <name>", "what each packet holds (default: auto)").choices(
        USB_PATTERNS,
      ),
    )
    .option("--timeout <time>", "how long the device may move nothing (default: 2s)")
    .option("--serial-number <text>", "which of several such devices; its path will do too")
    .option("--interface <number>", "the interface to use (default: found)")
    .option("--in-endpoint <address>", "such as 0x81 (default: found)")
    .option("--out-endpoint <address>", "such as 0x02 (default: found)")
    .option("--detach", "borrow the interface from its kernel driver")
    .option("--min-rate <rate>", "exit 1 below this many bytes a second")
    .addOption(dashboardOption).addOption(portOption).addOption(hostOption)
    .addOption(jsonOption),
)
  .addHelpText(
    "after",
    examples("usb 0525:a4a0", "usb cafe:4010 --mode loop --size 4KiB --depth 8 --min-rate 400k"),
  )
  .action(async (id, options) => {
    const { mode, bytes, duration, size, depth, pattern, timeout, serialNumber, detach } = options;
    const minRate = options.minRate === undefined ? undefined : toAmount(options.minRate, "a rate");
    const reporting = await startReporting("usb", options);
    await watchingLink(id, options, async (watch) => {
      const bar = progressBar(id);
      const result = await measureUsb(id, {
        ...{ mode, bytes, duration, size, depth, pattern, timeout, serialNumber, detach },
        interface: options.interface,
        inEndpoint: options.inEndpoint,
        outEndpoint: options.outEndpoint,
        signal: watch.signal,
        onProgress: (now) => {
          bar.update(now.fraction, `${now.direction} ${withPrefix(now.bytesPerSecond, "B/s")}`);
          watch.progress(`bulk ${now.direction}`, "wall", now);
        },
      }).finally(() => bar.clear());
      if (options.json) printJson(result);
      else console.log(formatUsbResult(result));
      const entries = toEntries(result, minRate);
      watch.conclude(entries, result.error);
      Deno.exitCode = await finishRun(result, entries, reporting);
    });
  });
