import { toSeconds } from "../../../base/units.ts";
import type { AnalysisOptions, ChannelTiming } from "../waveform/analyse_trace.ts";
import { PwmAnalyser, type Sketch } from "../waveform/analyser.ts";
import type { CaptureFormat } from "./reader.ts";
import { type CaptureOptions, streamCapture } from "./stream_capture.ts";
import type { Thresholds } from "./threshold.ts";

/** Times are in seconds. */
export interface CaptureAnalysis {
  format: CaptureFormat;
  clock: "capture";
  /** The smallest step between two times in the file. */
  resolution: number;
  duration: number;
  /** An analog channel has the `thresholds` that were used. */
  channels: (ChannelTiming & { thresholds?: Thresholds })[];
  /** What to know about how the file was read. */
  notes: string[];
}

/** A file's figures, and a sketch of each channel. */
export async function analyseAndSketch(
  path: string | URL,
  { glitch, ...options }: CaptureOptions & AnalysisOptions,
): Promise<{ analysis: CaptureAnalysis; sketches: Sketch[] }> {
  const glitchSeconds = glitch === undefined ? undefined : toSeconds(glitch);
  const lines: { name: string; analyser: PwmAnalyser; thresholds?: Thresholds }[] = [];
  const { format, ticksPerSecond, start, end, step, notes } = await streamCapture(
    path,
    options,
    (name, ticksPerSecond, thresholds) => {
      const analyser = new PwmAnalyser({ ticksPerSecond, glitchSeconds });
      lines.push({ name, analyser, thresholds });
      return analyser;
    },
  );
  const analysis: CaptureAnalysis = {
    format,
    clock: "capture",
    resolution: step / ticksPerSecond,
    duration: (end - start) / ticksPerSecond,
    channels: lines.map(({ name, analyser, thresholds }) => ({
      name,
      ...analyser.result(end),
      ...thresholds && { thresholds },
    })),
    notes,
  };
  return { analysis, sketches: lines.map(({ analyser }) => analyser.sketch()) };
}
