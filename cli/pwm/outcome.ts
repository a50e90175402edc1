// What a run of `pwm` found, whatever its source and mode.
import type { ChannelTiming } from "../../hw/signals/waveform/analyse_trace.ts";
import { isLongRest, type Sketch } from "../../hw/signals/waveform/analyser.ts";
import type { Trace } from "../../hw/signals/waveform/trace.ts";
import { waveformOf } from "../../runner/reports/pictures.ts";
import type { BenchmarkFigures } from "../../runner/reports/report.ts";
import type { PwmOptions } from "./options.ts";

export interface Outcome {
  /** What --json prints, besides the limits. */
  readonly document: object;
  /** The source and how it was timed, on one line. */
  readonly title: string;
  readonly text: () => string;
  readonly notes: readonly string[];
  /** Absent for a file, which no clock of ours timed. */
  readonly clock?: BenchmarkFigures["clock"];
  /** Every edge. It is there whenever one of the `EDGE_FLAGS` is given. */
  readonly trace?: Trace;
  /** The figures to judge and to keep, for each channel or benchmark. */
  readonly entries: readonly Pick<BenchmarkFigures, "name" | "figures" | "waveform">[];
}

/** A channel's figures under the limits of the command line, and its picture. */
export function timingEntry(
  timing: ChannelTiming,
  limits: PwmOptions,
  sketch?: Sketch,
): Outcome["entries"][number] {
  const { name, periods, jitter, pauses, quiet } = timing;
  // A dead line has no frequency and no jitter, but must not pass an upper limit on either.
  const unmeasured = limits.maxJitter === undefined ? undefined : NaN;
  const frequency = periods > 0 || limits.maxFrequency === undefined ? timing.frequency : NaN;
  const rests = [quiet.before, quiet.after].filter((rest) => isLongRest(timing, rest));
  const lower = { unit: "s", better: "lower" } as const;
  return {
    name,
    waveform: sketch && waveformOf(timing, sketch),
    figures: [
      ["frequency", frequency, {
        unit: "Hz",
        min: limits.minFrequency,
        max: limits.maxFrequency,
      }],
      ["duty", timing.duty, { min: limits.minDuty, max: limits.maxDuty }],
      ["jitter", periods > 0 ? jitter.peakToPeak : unmeasured, { ...lower, max: limits.maxJitter }],
      ["RMS jitter", periods > 0 ? jitter.rms : undefined, lower],
      ["glitches", timing.glitches.count, { better: "lower", max: limits.maxGlitches }],
      ["longest pause", Math.max(pauses.longest, ...rests), { ...lower, max: limits.maxPause }],
    ],
  };
}
