// A trace period by period: what a plot, a table or a viewer needs.
import { checkIs, checkOptions } from "../../../base/checks.ts";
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

/** A channel's periods as columns, since millions of objects would fill the heap. */
export interface PeriodTable extends Cycles {
  /** The start and the end of each in turn, in ticks. */
  readonly pauses: readonly number[];
  /** As `pauses`. */
  readonly glitches: readonly number[];
  /** The ticks in a second. */
  readonly scale: number;
  /** The median period in seconds, and 0 without one. */
  readonly usual: number;
  /** A period of more ticks is a pause. */
  readonly longest: number;
}

/** An entry for each period, in whole ticks, so that equal periods are equal. */
interface Cycles {
  readonly rose: Float64Array;
  readonly high: Float64Array;
  readonly period: Float64Array;
}

function cyclesOf(channel: TraceChannel, start: number, scale: number, glitchTicks: number) {
  const most = channel.edges.length >> 1;
  const [rises, highs, periods] = [0, 1, 2].map(() => new Float64Array(most));
  const narrow: number[] = [];
  let before: boolean | undefined, rose = NaN, fell = NaN, count = 0;
  replay(channel, start, {
    change(seconds, level) {
      const time = Math.round(seconds * scale), began = level ? fell : rose;
      if (level === undefined) rose = fell = NaN;
      else if (before !== undefined) {
        if (time - began < glitchTicks) narrow.push(began, time);
        if (level && time > rose) {
          rises[count] = rose;
          highs[count] = fell - rose;
          periods[count++] = time - rose;
        }
        if (level) rose = time;
        else fell = time;
      }
      before = level;
    },
  });
  const filled = (column: Float64Array) => column.subarray(0, count);
  return { cycles: { rose: filled(rises), high: filled(highs), period: filled(periods) }, narrow };
}

/** Of two middle values the greater. */
function middleOf(sorted: Float64Array): number {
  return sorted[sorted.length >> 1];
}

/**
 * An extra pulse is narrow, and splits a period, so one of the parts beside it is short.
 * `sorted` holds the periods in order of length, and is overwritten.
 */
function extraPulses(cycles: Cycles, sorted: Float64Array, longest: number): number[] {
  const carrier = sorted.subarray(0, sorted.findLastIndex((period) => period <= longest) + 1);
  const short = CUT_SHORT_FACTOR * middleOf(carrier);
  if (!(sorted[0] < short)) return [];
  sorted.set(cycles.high);
  const leastHigh = NARROW_FACTOR * middleOf(sorted.sort());
  cycles.period.forEach((period, at) => sorted[at] = period - cycles.high[at]);
  const leastLow = NARROW_FACTOR * middleOf(sorted.sort());
  const found: number[] = [];
  let lastCut = -1;
  /** Of two narrow pulses beside one short period, the narrower is the extra one. */
  const add = (cut: number, start: number, end: number) => {
    if (cut !== lastCut) found.push(start, end);
    else if (end - start < found.at(-1)! - found.at(-2)!) found.splice(-2, 2, start, end);
    lastCut = cut;
  };
  cycles.period.forEach((period, at) => {
    const rose = cycles.rose[at], high = cycles.high[at], isCut = period < short;
    if (high < leastHigh && (isCut || cycles.period[at - 1] < short)) {
      add(isCut ? at : at - 1, rose, rose + high);
    } else if (period - high < leastLow && (isCut || cycles.period[at + 1] < short)) {
      add(isCut ? at : at + 1, rose + high, rose + period);
    }
  });
  return found;
}

/** What `listPeriods` lists, for one of a trace's channels. */
export function periodTable(
  channel: TraceChannel,
  trace: Span,
  { glitch }: AnalysisOptions,
): PeriodTable {
  const scale = decimalTicksPerSecond(Math.max(-trace.start, trace.end));
  const glitchTicks = Math.round(toSeconds(glitch ?? 0) * scale);
  const { cycles, narrow } = cyclesOf(channel, trace.start, scale, glitchTicks);
  // Of two middle periods the shorter, as the analyser has it.
  const sorted = cycles.period.toSorted(), usual = sorted[sorted.length - 1 >> 1] ?? 0;
  const longest = PAUSE_FACTOR * usual, pauses: number[] = [];
  cycles.period.forEach((period, at) => {
    if (period > longest) pauses.push(cycles.rose[at], cycles.rose[at] + period);
  });
  const glitches = glitch === undefined ? extraPulses(cycles, sorted, longest) : narrow;
  return { ...cycles, scale, usual: usual / scale, longest, pauses, glitches };
}

/** Each channel's periods, pauses and glitches with their times, in the trace's order. */
export function listPeriods(trace: Trace, options: AnalysisOptions = {}): ChannelPeriods[] {
  checkIs("a trace", trace, "channels", "await board.trace(pins, time)");
  checkOptions("listPeriods", options, ["glitch"]);
  return trace.channels.map((channel) => {
    const { rose, high, period, scale, longest, ...found } = periodTable(channel, trace, options);
    const periods = Array.from(period, (ticks, at) => ({
      start: rose[at] / scale,
      period: ticks / scale,
      high: high[at] / scale,
      pause: ticks > longest,
    }));
    const [pauses, glitches] = [found.pauses, found.glitches].map((ticks) =>
      Array.from({ length: ticks.length / 2 }, (_, at) => (
        { start: ticks[2 * at] / scale, end: ticks[2 * at + 1] / scale }
      ))
    );
    return { name: channel.name, periods, pauses, glitches };
  });
}
