// `pwm sigrok:DRIVER`: a logic analyser, as it records.
import type { Watching } from "../../hw/signals/captures/capture_file.ts";
import { recordAndSketch } from "../../hw/signals/live/live_sigrok.ts";
import { formatChannels, seconds } from "../print/pwm_report.ts";
import type { PwmOptions } from "./options.ts";
import { type Outcome, timingEntry } from "./outcome.ts";

export async function measureLive(
  device: string,
  options: PwmOptions,
  watching: Watching,
): Promise<Outcome> {
  const { channel, duration, sampleRate, glitch } = options;
  const recording = { channel, duration, sampleRate, glitch, ...watching };
  const { analysis, sketches } = await recordAndSketch(device, recording);
  const analysed = analysis.channels.map((timing, at) => ({ timing, sketch: sketches[at] }));
  return {
    document: { device, ...analysis },
    title: `${device}: ${seconds(analysis.duration)} in steps of ${seconds(analysis.resolution)}`,
    text: () => formatChannels(analysed, channel !== undefined),
    notes: analysis.notes,
    entries: analysed.map(({ timing, sketch }) => timingEntry(timing, options, sketch)),
  };
}
