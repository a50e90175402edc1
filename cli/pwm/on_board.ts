import { Board } from "../../hw/board/board.ts";
import { openLink } from "../../hw/open_link.ts";
import { secondsFrom } from "../../hw/pwm_bench/carrier.ts";
import { measureCommandDelay } from "../../hw/pwm_bench/command_delay.ts";
import { measureLinearity } from "../../hw/pwm_bench/linearity.ts";
import { measureServoJitter } from "../../hw/pwm_bench/servo_jitter.ts";
import { measureUpdateRate } from "../../hw/pwm_bench/update_rate.ts";
import type { Watching } from "../../hw/signals/captures/capture_file.ts";
import { analyseChannels } from "../../hw/signals/waveform/analyse_trace.ts";
import {
  formatCommandDelay,
  formatLinearity,
  formatServoJitter,
  formatUpdateRate,
} from "../print/pwm_bench_report.ts";
import { formatChannels, seconds } from "../print/pwm_report.ts";
import type { Mode, PwmOptions } from "./options.ts";
import { type Outcome, timingEntry } from "./outcome.ts";
import { exportAndPlot } from "./over_time.ts";

interface Found extends Pick<Outcome, "text" | "trace"> {
  readonly result: { resolution: number };
  readonly figures: Outcome["entries"][number]["figures"];
  readonly waveform?: Outcome["entries"][number]["waveform"];
  readonly notes?: readonly string[];
}

type Measure = (
  board: Board,
  target: { pin: number } & Pick<Watching, "onProgress">,
  options: PwmOptions,
) => Promise<Found>;

const LOWER = { better: "lower" } as const;
const LOWER_TIME = { ...LOWER, unit: "s" } as const;

const timing: Measure = async (board, { pin }, options) => {
  const { duty = 0.25, frequency, angle, glitch } = options;
  const period = angle === undefined ? 1 / (frequency ?? Infinity) : 0.02;
  const duration = secondsFrom(1e-6, options.duration ?? Math.max(0.2, 5 * period));
  if (angle === undefined) board.pwm(pin, frequency ? { frequency } : {}).set(duty);
  else board.servo(pin).set(angle);
  // No pulse that began before the level was set may be measured.
  await board.sleep(Math.max(0.025, 2 * period));
  const trace = await board.trace([pin], duration);
  const plots = exportAndPlot(trace, options);
  const [channel] = analyseChannels(trace, { glitch });
  const result = { resolution: trace.resolution, duration, channels: [channel.timing] };
  const { figures, waveform } = timingEntry(channel.timing, options, channel.sketch);
  return { result, figures, waveform, trace, text: () => formatChannels([channel], true, plots) };
};

const linearity: Measure = async (board, target, { frequency, steps, maxError }) => {
  const result = await measureLinearity(board, { ...target, frequency, steps });
  return {
    result,
    text: () => formatLinearity(result),
    figures: [
      ["largest error", result.maxError, { ...LOWER, max: maxError }],
      ["linearity error", result.linearityError, LOWER],
    ],
  };
};

const delay: Measure = async (board, target, { frequency, trials, maxDelay }) => {
  const result = await measureCommandDelay(board, { ...target, frequency, trials });
  return {
    result,
    text: () => formatCommandDelay(result),
    figures: [
      ["median delay", result.delay.median, LOWER_TIME],
      ["longest delay", result.delay.max, { ...LOWER_TIME, max: maxDelay }],
    ],
  };
};

const rate: Measure = async (board, target, { frequency, duration, minRate }) => {
  const result = await measureUpdateRate(board, { ...target, frequency, duration });
  const higher = { unit: "Hz", better: "higher" } as const;
  return {
    result,
    text: () => formatUpdateRate(result),
    figures: [
      ["sustained rate", result.updatesPerSecond, { ...higher, min: minRate }],
      ["confirmed rate", result.confirmedPerSecond, higher],
    ],
  };
};

const servo: Measure = async (board, target, { angle, duration, maxJitter }) => {
  const result = await measureServoJitter(board, { ...target, angle, duration });
  return {
    result,
    text: () => formatServoJitter(result),
    figures: [
      ["idle jitter", result.idle.peakToPeak, LOWER_TIME],
      ["loaded jitter", result.loaded.peakToPeak, { ...LOWER_TIME, max: maxJitter }],
    ],
  };
};

const MEASURES: Record<Mode, Measure> = { timing, linearity, delay, rate, servo };

/** What to know about figures from the firmware's timestamps. */
export const TIMESTAMP_NOTE =
  "The board timed its own edges. Its interrupts can delay a timestamp, " +
  "which adds to the jitter, and an error of its clock does not show.";

/** Fails once the signal has been aborted. */
export function aborted(signal: AbortSignal): Promise<never> {
  return new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
}

export async function measureBoard(
  device: string,
  options: PwmOptions,
  { signal, onProgress }: Required<Watching>,
): Promise<Outcome> {
  const { mode = "timing", pin = 9, baud } = options;
  const board = new Board(device, () => openLink(device, baud ? { baud } : {}));
  const warnings: string[] = [];
  board.onWarning((warning) => warnings.push(warning));
  try {
    const measuring = board.flush().then(() => MEASURES[mode](board, { pin, onProgress }, options));
    const { result, figures, waveform, text, trace } = await Promise.race([
      measuring,
      aborted(signal),
    ]);
    const { clock: { kind: clock }, probe } = board.link!;
    const notes = [...warnings, ...probe ? [] : [TIMESTAMP_NOTE]];
    const edges = probe ? "exact edges" : "the firmware's timestamps";
    return {
      document: { device, mode, pin, clock, ...result, notes },
      title: `${device}, pin ${pin}, ${clock} clock: ${edges} in steps of ${
        seconds(result.resolution)
      }`,
      text,
      notes,
      clock,
      trace,
      entries: [{
        name: mode === "timing" ? `pin ${pin}` : `${mode} on pin ${pin}`,
        figures,
        waveform,
      }],
    };
  } finally {
    await board.close();
  }
}
