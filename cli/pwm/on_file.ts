import { analyseAndSketch } from "../../hw/signals/captures/analyse_capture.ts";
import type { Watching } from "../../hw/signals/captures/capture_file.ts";
import { loadTrace } from "../../hw/signals/captures/load_trace.ts";
import { checkOutputs, EDGE_LIMIT } from "../capture_options.ts";
import { describeAnalog, describeSource } from "../print/capture_source.ts";
import { formatChannels } from "../print/pwm_report.ts";
import type { PwmOptions } from "./options.ts";
import { type Outcome, timingEntry } from "./outcome.ts";

export async function measureFile(
  file: string,
  options: PwmOptions,
  watching: Watching,
): Promise<Outcome> {
  const { channel, sampleRate, threshold, from, to, glitch, vcd, csv, plot } = options;
  checkOutputs(file, { vcd, csv });
  const reading = { channel, sampleRate, threshold, from, to, ...watching };
  const { analysis, sketches } = await analyseAndSketch(file, { ...reading, glitch });
  const exported = (vcd ?? csv ?? plot) !== undefined;
  const { trace } = exported || options.dashboard
    ? await loadTrace(file, reading, exported ? undefined : EDGE_LIMIT)
    : {};
  const plots = trace ? (await import("./over_time.ts")).exportAndPlot(trace, options) : "";
  const { channels } = analysis;
  const analysed = channels.map((timing, index) => ({ timing, sketch: sketches[index] }));
  const analog = channels.flatMap(({ name, thresholds, thresholdsFrom }) =>
    thresholds && thresholdsFrom ? describeAnalog(name, { thresholds, thresholdsFrom }) : []
  );
  return {
    document: { file, ...analysis },
    title: describeSource(file, analysis),
    text: () => formatChannels(analysed, channel !== undefined, plots),
    notes: [...analog, ...analysis.notes],
    trace,
    entries: analysed.map(({ timing, sketch }) => timingEntry(timing, options, sketch)),
  };
}
