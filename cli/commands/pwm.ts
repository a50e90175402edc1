import { EXIT_CODES } from "../../base/errors.ts";
import { plain } from "../../base/text.ts";
import { comPortName, isEmulated } from "../../hw/links/device_name.ts";
import { interruption } from "../../runner/interruption.ts";
import { benchmarkEntry } from "../../runner/reports/report.ts";
import { progressBar } from "../../terminal/progress.ts";
import { paint } from "../../terminal/style.ts";
import { checkViewerFlags, showCapture } from "../capture_viewer.ts";
import { examples, printJson } from "../options.ts";
import { formatVerdict } from "../print/pwm_report.ts";
import { checkFlags, pwmCommand, type PwmOptions } from "../pwm/options.ts";
import type { Outcome } from "../pwm/outcome.ts";
import { checkOutputPath, startReporting, withReporting } from "../reporting.ts";

const isAnalyser = (source: string) => /^sigrok(:|$)/i.test(source);

/** A path that does not exist is judged by its name, so that the error speaks of the right thing. */
function isCaptureFile(source: string): boolean {
  if (/^(uno(:|$)|loop$|\w+:\/\/)/i.test(source) || comPortName(source)) return false;
  try {
    return !Deno.statSync(source).isCharDevice;
  } catch {
    return !source.startsWith("/dev/") && /\.\w+$/.test(source);
  }
}

/** Undefined after Ctrl-C. */
async function measure(source: string, options: PwmOptions): Promise<Outcome | undefined> {
  const signal = interruption();
  const bar = progressBar("pwm");
  const watching = { signal, onProgress: (fraction: number) => bar.update(fraction) };
  try {
    if (isAnalyser(source)) {
      return await (await import("../pwm/on_sigrok.ts")).measureLive(source, options, watching);
    }
    if (isCaptureFile(source)) {
      return await (await import("../pwm/on_file.ts")).measureFile(source, options, watching);
    }
    if (options.jumper || options.listen && !isEmulated(source)) {
      return await (await import("../pwm/on_meter.ts")).measureIncoming(source, options, watching);
    }
    if (options.listen) {
      const { listenToFirmware } = await import("../pwm/on_firmware.ts");
      return await listenToFirmware(source, options, watching);
    }
    return await (await import("../pwm/on_board.ts")).measureBoard(source, options, watching);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    bar.clear();
  }
}

export const command = withReporting(pwmCommand())
  .addHelpText(
    "after",
    examples(
      "pwm capture.sr --channel D0 --min-frequency 490 --max-jitter 2us",
      "pwm export.csv --sample-rate 24M --vcd edges.vcd",
      "pwm fade.sr --plot --from 1s --to 1.5s --csv periods.csv",
      "pwm fade.sr --dashboard",
      "pwm uno --pin 6 --duty 25%",
      "pwm uno:fade.hex --listen --pin 9",
      "pwm /dev/ttyACM0 --listen --pin 8 --min-frequency 19.5k",
      "pwm sigrok:fx2lafw --channel D0 --sample-rate 12M --duration 2s",
      "pwm /dev/ttyACM0 --mode linearity --max-error 0.5%",
    ),
  )
  .action(async (source, options) => {
    const onBoard = options.listen
      ? "listen"
      : options.jumper
      ? "jumper"
      : options.mode ?? "timing";
    checkFlags(options, isAnalyser(source) ? "sigrok" : isCaptureFile(source) ? "file" : onBoard);
    checkViewerFlags(options);
    for (const path of [options.vcd, options.csv]) if (path !== undefined) checkOutputPath(path);
    const reporting = await startReporting("pwm", options);
    const outcome = await measure(source, options);
    if (!outcome) {
      Deno.exitCode = EXIT_CODES.interrupted;
      return;
    }
    const { document, title, text, notes, clock, entries } = outcome;
    const scenarios = entries.map((entry) =>
      benchmarkEntry({ ...entry, device: source, clock, warnings: notes })
    );
    const limits = scenarios.flatMap(({ name: subject, measurements }) =>
      measurements.filter(({ min, max }) => (min ?? max) !== undefined)
        .map(({ name, value, unit, min, max, passed }) => (
          { subject, name, value, unit, min, max, passed }
        ))
    );
    const passed = limits.every(({ passed }) => passed);
    if (options.json) printJson({ ...document, limits, passed });
    else {
      const remarks = notes.map((note) => paint("yellow", plain(note))).join("\n");
      console.log(
        [plain(title), text(), remarks, formatVerdict(limits)].filter(Boolean).join("\n\n"),
      );
    }
    Deno.exitCode = await reporting.finish({ scenarios }, EXIT_CODES[passed ? "passed" : "check"]);
    if (!options.dashboard) return;
    const { pwmInViewer } = await import("../pwm/in_viewer.ts");
    await showCapture(pwmInViewer(source, outcome.trace!, outcome, options), options);
  });
