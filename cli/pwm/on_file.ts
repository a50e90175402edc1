import { UsageError } from "../../base/errors.ts";
import { figure } from "../../base/format.ts";
import { analyseAndSketch } from "../../hw/signals/captures/analyse_capture.ts";
import { readCapture } from "../../hw/signals/captures/calls.ts";
import type { Watching } from "../../hw/signals/captures/capture_file.ts";
import { FORMATS } from "../../hw/signals/captures/formats.ts";
import { vcdBlocks } from "../../hw/signals/waveform/to_vcd.ts";
import { writeAtomically } from "../../runner/files/write_atomically.ts";
import { formatChannels, seconds } from "../print/pwm_report.ts";
import type { PwmOptions } from "./options.ts";
import { type Outcome, timingEntry } from "./outcome.ts";

function isSameFile(a: string, b: string): boolean {
  try {
    return Deno.realPathSync(a) === Deno.realPathSync(b);
  } catch {
    return false;
  }
}

export async function measureFile(
  file: string,
  options: PwmOptions,
  watching: Watching,
): Promise<Outcome> {
  const { channel, sampleRate, threshold, glitch, vcd } = options;
  if (vcd !== undefined && isSameFile(file, vcd)) {
    throw new UsageError(`Cannot write ${vcd}: it is the capture itself\nGive --vcd another name.`);
  }
  const reading = { channel, sampleRate, threshold, ...watching };
  const { analysis, sketches } = await analyseAndSketch(file, { ...reading, glitch });
  if (vcd !== undefined) writeAtomically(vcd, vcdBlocks(await readCapture(file, reading)));
  const { format, duration, resolution, channels } = analysis;
  const analysed = channels.map((timing, index) => ({ timing, sketch: sketches[index] }));
  const thresholds = channels.flatMap(({ name, thresholds: at, edges }) =>
    at && edges > 0
      ? `${name} is analog: low at ${figure(at.low)}, high at ${figure(at.high)}.`
      : []
  );
  return {
    document: { file, ...analysis },
    title: `${file}: ${FORMATS[format].title}, ${seconds(duration)} in steps of ${
      seconds(resolution)
    }`,
    text: () => formatChannels(analysed, channel !== undefined),
    notes: [...thresholds, ...analysis.notes],
    entries: channels.map((timing) => timingEntry(timing, options)),
  };
}
