import { withPrefix } from "../../../base/format.ts";
import { toSeconds } from "../../../base/units.ts";
import type { AnalysisOptions, ChannelTiming } from "../waveform/analyse_trace.ts";
import { PwmAnalyser, type Sketch } from "../waveform/analyser.ts";
import type { CaptureFormat } from "./reader.ts";
import { type CaptureOptions, streamCapture } from "./stream_capture.ts";
import { type ChosenThresholds, describeThresholds, type UsedThresholds } from "./threshold.ts";

/** The PWM figures of a file. Times are in seconds. */
export interface CaptureAnalysis {
  /** Told by the content, not by the name. */
  format: CaptureFormat;
  /** The times are those of the instrument that wrote the file. */
  clock: "capture";
  /** Where the times come from, in words: "the file's sample rate, 24 MHz". */
  timeBase: string;
  /** The smallest step between two times in the file. */
  resolution: number;
  /** Where the recording, or the chosen stretch, starts on the file's own clock. */
  start: number;
  /** Of the recording, or of the chosen stretch. */
  duration: number;
  /** An analog channel has the `thresholds` that were used. */
  channels: (ChannelTiming & Partial<UsedThresholds>)[];
  /** What to know about how the file was read. */
  notes: string[];
}

/** With fewer samples a period, a faster signal looks the same. */
const LEAST_SAMPLES_A_PERIOD = 3;

function samplingDoubts({ name, frequency }: ChannelTiming, sampleRate = Infinity): string[] {
  const samples = sampleRate / frequency, rate = withPrefix(sampleRate, "Hz");
  if (!(samples < LEAST_SAMPLES_A_PERIOD - 1e-9)) return [];
  return [
    samples < 1.99
      ? `${name} is above half the sample rate of ${rate}, so that rate or the times are wrong.`
      : `${name} has ${+samples.toFixed(1)} samples a period at ${rate}, so it may be the alias ` +
        "of a faster signal.",
  ];
}

/** A file's figures, and a sketch of each channel. */
export async function analyseAndSketch(
  path: string | URL,
  { glitch, ...options }: CaptureOptions & AnalysisOptions,
): Promise<{ analysis: CaptureAnalysis; sketches: Sketch[] }> {
  const glitchSeconds = glitch === undefined ? undefined : toSeconds(glitch);
  const lines: { name: string; analyser: PwmAnalyser; thresholds?: ChosenThresholds }[] = [];
  const facts = await streamCapture(
    path,
    options,
    (name, ticksPerSecond, thresholds) => {
      const analyser = new PwmAnalyser({ ticksPerSecond, glitchSeconds });
      lines.push({ name, analyser, thresholds });
      return analyser;
    },
  );
  const { format, timeBase, ticksPerSecond, start, end, step, sampleRate, notes } = facts;
  const channels = lines.map(({ name, analyser, thresholds }) => ({
    name,
    ...analyser.result(end),
    ...thresholds && describeThresholds(thresholds),
  }));
  const analysis: CaptureAnalysis = {
    format,
    clock: "capture",
    timeBase,
    resolution: step / ticksPerSecond,
    start: start / ticksPerSecond,
    duration: (end - start) / ticksPerSecond,
    channels,
    notes: [...notes, ...channels.flatMap((channel) => samplingDoubts(channel, sampleRate))],
  };
  return { analysis, sketches: lines.map(({ analyser }) => analyser.sketch()) };
}
