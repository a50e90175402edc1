import { checkIs, checkOptions } from "../../../base/checks.ts";
import { type Duration, toSeconds } from "../../../base/units.ts";
import { PwmAnalyser, type PwmTiming, type Sketch } from "./analyser.ts";
import { decimalTicksPerSecond, replay, type Trace } from "./trace.ts";

/** How pulses are told from noise. */
export interface AnalysisOptions {
  /** Every pulse narrower than this is a glitch, in place of the default rule. */
  readonly glitch?: Duration;
}

/** The PWM figures of one channel, with its name. */
export type ChannelTiming = { name: string } & PwmTiming;

/** A channel's figures, and what a picture of it needs. */
export interface AnalysedChannel {
  readonly timing: ChannelTiming;
  readonly sketch: Sketch;
}

export function analyseChannels(trace: Trace, { glitch }: AnalysisOptions): AnalysedChannel[] {
  const ticksPerSecond = decimalTicksPerSecond(Math.max(-trace.start, trace.end));
  const ticks = (seconds: number) => Math.round(seconds * ticksPerSecond);
  const glitchSeconds = glitch === undefined ? undefined : toSeconds(glitch);
  return trace.channels.map((channel) => {
    const analyser = new PwmAnalyser({ ticksPerSecond, glitchSeconds });
    replay(channel, trace.start, { change: (time, level) => analyser.change(ticks(time), level) });
    const timing = { name: channel.name, ...analyser.result(ticks(trace.end)) };
    return { timing, sketch: analyser.sketch() };
  });
}

/** The PWM figures of each of a trace's channels, in the trace's order. */
export function analyseTrace(trace: Trace, options: AnalysisOptions = {}): ChannelTiming[] {
  checkIs("a trace", trace, "channels", "await board.trace(pins, time)");
  checkOptions("analyseTrace", options, ["glitch"]);
  return analyseChannels(trace, options).map(({ timing }) => timing);
}
