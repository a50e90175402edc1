import { Command } from "@commander-js/extra-typings";
import { benchmarkLink } from "../../hw/link_bench/benchmark.ts";
import { openLink } from "../../hw/links/open_link.ts";
import { EXIT_CODES } from "../../runner/faults.ts";
import { formatLinkResult } from "../../runner/print/link_report.ts";
import { interruption } from "../interrupt.ts";
import { examples, jsonOption, printJson } from "../options.ts";

export const command = new Command("serial")
  .description("measure a serial link, checking every byte")
  .argument("[device]", "uno, uno:FILE.hex, loop or a serial path", "uno")
  .option("--baud <rate>", "the line's rate")
  .option("--bytes <count>", "how much to send")
  .option("--duration <time>", "how long to send (default: 2s)")
  .addOption(jsonOption)
  .addHelpText("after", examples("serial /dev/ttyACM0 --baud 115200"))
  .action(async (device, options) => {
    const signal = interruption();
    const link = await openLink(device);
    const result = await benchmarkLink(link, { ...options, signal }).finally(() => link.close());
    if (options.json) printJson(result);
    else console.log(formatLinkResult(result));
    const damaged = result.lost + result.corrupted + result.extra > 0;
    Deno.exitCode = EXIT_CODES[signal.aborted ? "interrupted" : damaged ? "check" : "passed"];
  });
