// A trace period by period: what a plot, a table or a viewer needs.
import { checkOptions } from "../../../base/checks.ts";
import { toSeconds } from "../../../base/units.ts";
import type { AnalysisOptions } from "./analyse_trace.ts";
import { CUT_SHORT_FACTOR, NARROW_FACTOR, PAUSE_FACTOR } from "./analyser.ts";
import {
  decimalTicksPerSecond,
  replay,
  type Span,
  type Trace,
  type TraceChannel,
} from "./trace.ts";

/** From one rising edge to the next. Times are in seconds. */
export interface Period {
  /** The time of its rising edge. */
  readonly start: number;
  /** Its length. */
  readonly period: number;
  /** How long the line was high. The duty is `high / period`. */
  readonly high: number;
  /** Whether it is so long that it counts as a pause, and not as the carrier. */
  readonly pause: boolean;
}

/** One channel over time. */
export interface ChannelPeriods {
  /** The channel's. */
  readonly name: string;
  /** Every complete period, in order. */
  readonly periods: readonly Period[];
  /** The periods that are pauses. */
  readonly pauses: readonly Span[];
  /** The extra pulses: the narrow ones beside a period that is cut short, or all under `glitch`. */
  readonly glitches: readonly Span[];
}

/** Times in whole ticks, so that equal periods are equal. */
interface Cycle {
  readonly rose: number;
  readonly high: number;
  readonly period: number;
}

function cyclesOf(channel: TraceChannel, start: number, scale: number, glitchTicks: number) {
  const cycles: Cycle[] = [], narrow: Span[] = [];
  let before: boolean | undefined, rose = NaN, fell = NaN;
  replay(channel, start, {
    change(seconds, level) {
      const time = Math.round(seconds * scale), began = level ? fell : rose;
      if (level === undefined) rose = fell = NaN;
      else if (before !== undefined) {
        if (time - began < glitchTicks) narrow.push({ start: began, end: time });
        if (level && time > rose) cycles.push({ rose, high: fell - rose, period: time - rose });
        if (level) rose = time;
        else fell = time;
      }
      before = level;
    },
  });
  return { cycles, narrow };
}

/** Of two middle values the greater, or with `lower` the lesser. */
function median(cycles: Cycle[], of: (cycle: Cycle) => number, lower = false): number {
  return Float64Array.from(cycles, of).sort()[cycles.length - +lower >> 1];
}

/** An extra pulse is narrow, and splits a period, so one of the parts beside it is short. */
function extraPulses(cycles: Cycle[], longest: number): Span[] {
  const carrier = cycles.filter(({ period }) => period <= longest);
  const short = CUT_SHORT_FACTOR * median(carrier, ({ period }) => period);
  const leastHigh = NARROW_FACTOR * median(cycles, ({ high }) => high);
  const leastLow = NARROW_FACTOR * median(cycles, ({ period, high }) => period - high);
  const found: Span[] = [];
  for (const [index, { rose, high, period }] of cycles.entries()) {
    const splits = (other?: Cycle) => Math.min(period, other?.period ?? period) < short;
    if (high < leastHigh && splits(cycles[index - 1])) {
      found.push({ start: rose, end: rose + high });
    } else if (period - high < leastLow && splits(cycles[index + 1])) {
      found.push({ start: rose + high, end: rose + period });
    }
  }
  return found;
}

/** Each channel's periods, pauses and glitches with their times, in the trace's order. */
export function listPeriods(trace: Trace, options: AnalysisOptions = {}): ChannelPeriods[] {
  checkOptions("listPeriods", options, ["glitch"]);
  const scale = decimalTicksPerSecond(Math.max(-trace.start, trace.end));
  const inSeconds = ({ start, end }: Span) => ({ start: start / scale, end: end / scale });
  const glitchTicks = Math.round(toSeconds(options.glitch ?? 0) * scale);
  return trace.channels.map((channel) => {
    const { cycles, narrow } = cyclesOf(channel, trace.start, scale, glitchTicks);
    const longest = PAUSE_FACTOR * median(cycles, ({ period }) => period, true);
    return {
      name: channel.name,
      periods: cycles.map(({ rose, period, high }) => (
        { start: rose / scale, period: period / scale, high: high / scale, pause: period > longest }
      )),
      pauses: cycles.filter(({ period }) => period > longest)
        .map(({ rose, period }) => inSeconds({ start: rose, end: rose + period })),
      glitches: (options.glitch === undefined ? extraPulses(cycles, longest) : narrow).map(
        inSeconds,
      ),
    };
  });
}
