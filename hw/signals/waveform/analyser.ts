import {
  type Bin,
  countOf,
  RunningStats,
  type Spread,
  spreadOf,
  sumOf,
  valueAt,
} from "./running_stats.ts";
import type { Level } from "./trace.ts";

/** Times are in seconds. A line with no complete period has a frequency of 0. */
export interface PwmTiming {
  /** Complete periods, each from one rising edge to the next. */
  periods: number;
  /** The carrier: pauses are left out. */
  frequency: number;
  /** The mean of each period's high share; without a period, the share of time spent high. */
  duty: number;
  /** Of every complete period, pauses too. */
  period: Spread;
  /** Of each period's time spent high. */
  high: Spread;
  /** Of the periods that are no pause. `cycleToCycle` is the largest step between neighbours. */
  jitter: { rms: number; peakToPeak: number; cycleToCycle: number; cycleToCycleRms: number };
  /** `narrowest` is the narrowest pulse of all, which began `at`; null without a pulse. */
  glitches: { count: number; narrowest: number | null; at: number | null };
  /** Periods over 1.75 times the median (of two, the shorter). The longest began `at`. */
  pauses: { count: number; total: number; longest: number; at: number | null };
  /** How long the line rested before its first edge and after its last. */
  quiet: { before: number; after: number };
  /** Rising and falling ones together. */
  edges: number;
  /** The level of a line that has no edge; "unknown" where it never had a known one. */
  stuck: "high" | "low" | "unknown" | null;
}

export interface AnalyserOptions {
  /** The unit of the times that are fed in: 1, for seconds, by default. Whole ticks are exact. */
  readonly ticksPerSecond?: number;
  /** Every pulse narrower than this is a glitch, in place of the default rule. */
  readonly glitchSeconds?: number;
}

/** What a picture of a line needs: its first changes, and how often each carrier period came. */
export interface Sketch {
  changes: { time: number; level: Level }[];
  periods: { seconds: number; count: number }[];
}

/** Between a missing pulse (2) and the most that coarse sampling adds to a period (1.5). */
export const PAUSE_FACTOR = 1.75;
/** An extra pulse splits a period, so one part is at most a half; the rest allows for jitter. */
export const CUT_SHORT_FACTOR = 0.6;
export const NARROW_FACTOR = 0.1;
const SKETCHED_CHANGES = 40;

/** Whether a rest of this length at either end of a recording is as long as a pause. */
export function isLongRest({ frequency }: PwmTiming, seconds: number): boolean {
  return frequency === 0 || seconds * frequency > PAUSE_FACTOR;
}

/** Turns a line's changes, fed in order of time, into PWM figures, in bounded memory. */
export class PwmAnalyser {
  readonly #ticksPerSecond: number;
  readonly #glitchTicks: number | undefined;
  readonly #periods = new RunningStats();
  readonly #highs = new RunningStats();
  /** Only the rule for glitches needs these, and only roughly. */
  readonly #lows = new RunningStats(512);
  readonly #sketched: Sketch["changes"] = [];
  #level: Level;
  #lastKnown: Level;
  // NaN stands for "not seen", and fails every comparison.
  #start = NaN;
  #changed = NaN;
  #firstEdge = NaN;
  #lastEdge = NaN;
  #rose = NaN;
  #fell = NaN;
  #lastPeriod = NaN;
  #lastHigh = NaN;
  /** Periods just like the last one, which are not yet in the statistics. */
  #repeats = 0;
  #edges = 0;
  #highTicks = 0;
  #dutySum = 0;
  #narrowPulses = 0;
  readonly #narrowest = { width: Infinity, at: NaN };
  readonly #longest = { period: 0, at: NaN };

  constructor({ ticksPerSecond = 1, glitchSeconds }: AnalyserOptions = {}) {
    this.#ticksPerSecond = ticksPerSecond;
    // The rounding keeps a pulse of exactly that width from counting.
    this.#glitchTicks = glitchSeconds && +(glitchSeconds * ticksPerSecond).toPrecision(14);
  }

  /** The first call gives the starting level. `undefined` is unknown, and drops its period. */
  change(time: number, high: Level): void {
    const before = this.#level;
    if (Number.isNaN(this.#start)) this.#start = time;
    else if (high === before) return;
    if (this.#sketched.length < SKETCHED_CHANGES) {
      this.#sketched.push({ time: time / this.#ticksPerSecond, level: high });
    }
    if (before) this.#highTicks += time - this.#changed;
    if (high === undefined) {
      this.#lastKnown = before;
      this.#countRepeats();
      this.#rose = this.#fell = this.#lastPeriod = NaN;
    } else if (before !== undefined) {
      if (this.#edges++ === 0) this.#firstEdge = time;
      this.#lastEdge = time;
      this.#endPulse(high ? this.#fell : this.#rose, time);
      if (high) this.#rise(time);
      else this.#fell = time;
    }
    this.#level = high;
    this.#changed = time;
  }

  /** `end` is when the recording ended; by default at the last change. */
  result(end = this.#changed): PwmTiming {
    const scale = this.#ticksPerSecond;
    const { all, carrier, pauses } = this.#periodBins();
    const periods = countOf(all);
    const steady = spreadOf(carrier, scale);
    const paused = spreadOf(pauses, scale);
    const steps = sumOf(carrier, (bin) => bin.steps) || 1;
    const seconds = (ticks: number) => Number.isFinite(ticks) ? ticks / scale : null;
    const span = seconds(end - this.#start) ?? 0;
    return {
      periods,
      frequency: periods > 0 ? 1 / steady.mean : 0,
      duty: periods > 0 ? this.#dutySum / periods : this.#highShare(end),
      period: spreadOf(all, scale),
      high: spreadOf(this.#highs.bins(), scale),
      jitter: {
        rms: steady.stdev,
        peakToPeak: periods > 0 ? (carrier.at(-1)!.max - carrier[0].min) / scale : 0,
        cycleToCycle: carrier.reduce((most, bin) => Math.max(most, bin.largestStep), 0) / scale,
        cycleToCycleRms: Math.sqrt(sumOf(carrier, (bin) => bin.stepSquares) / steps) / scale,
      },
      glitches: {
        count: this.#glitchTicks === undefined ? this.#extraPulses(carrier) : this.#narrowPulses,
        narrowest: seconds(this.#narrowest.width),
        at: seconds(this.#narrowest.at),
      },
      pauses: {
        count: countOf(pauses),
        total: paused.mean * countOf(pauses),
        longest: paused.max,
        at: pauses.length > 0 ? seconds(this.#longest.at) : null,
      },
      quiet: {
        before: seconds(this.#firstEdge - this.#start) ?? span,
        after: seconds(end - this.#lastEdge) ?? span,
      },
      edges: this.#edges,
      stuck: this.#edges > 0 ? null : this.#restingLevel(),
    };
  }

  sketch(): Sketch {
    const periods = this.#periodBins().carrier
      .map(({ value, count }) => ({ seconds: value / this.#ticksPerSecond, count }));
    return { changes: this.#sketched, periods };
  }

  #endPulse(began: number, time: number): void {
    const width = time - began;
    if (width < (this.#glitchTicks ?? 0)) this.#narrowPulses++;
    if (width < this.#narrowest.width) Object.assign(this.#narrowest, { width, at: began });
  }

  #rise(time: number): void {
    const period = time - this.#rose, high = this.#fell - this.#rose;
    if (period === this.#lastPeriod && high === this.#lastHigh && period > 0) this.#repeats++;
    else this.#newPeriod(period, high);
    this.#rose = time;
  }

  #newPeriod(period: number, high: number): void {
    this.#countRepeats();
    if (period > 0) this.#count(period, high, 1);
    if (period > this.#longest.period) Object.assign(this.#longest, { period, at: this.#rose });
    this.#lastPeriod = period;
    this.#lastHigh = high;
  }

  /** A steady line repeats one period over and over, and counting those at once is faster. */
  #countRepeats(): void {
    if (this.#repeats > 0) this.#count(this.#lastPeriod, this.#lastHigh, this.#repeats);
    this.#repeats = 0;
  }

  #count(period: number, high: number, times: number): void {
    this.#periods.add(period, times);
    if (this.#lastPeriod > 0) this.#periods.addStep(this.#lastPeriod, period, times);
    this.#highs.add(high, times);
    this.#lows.add(period - high, times);
    this.#dutySum += times * high / period;
  }

  #periodBins(): { all: Bin[]; carrier: Bin[]; pauses: Bin[] } {
    this.#countRepeats();
    const all = this.#periods.bins();
    // Of two middle periods the shorter, since in bursts of two every second period is a pause.
    const usual = all.length > 0 ? valueAt(all, Math.floor((countOf(all) - 1) / 2)) : 0;
    const longest = usual * PAUSE_FACTOR;
    const carrier = all.filter(({ value }) => value <= longest);
    return { all, carrier, pauses: all.slice(carrier.length) };
  }

  /** A fade has narrow pulses too, so they count only as far as periods were cut short. */
  #extraPulses(carrier: Bin[]): number {
    const under = (bins: Bin[], factor: number) => {
      const least = spreadOf(bins).median * factor;
      return countOf(bins.filter(({ value }) => value < least));
    };
    return Math.min(
      under(carrier, CUT_SHORT_FACTOR),
      under(this.#highs.bins(), NARROW_FACTOR) + under(this.#lows.bins(), NARROW_FACTOR),
    );
  }

  #highShare(end: number): number {
    if (this.#edges === 0 || !(end > this.#start)) return this.#restingLevel() === "high" ? 1 : 0;
    return (this.#highTicks + (this.#level ? end - this.#changed : 0)) / (end - this.#start);
  }

  #restingLevel(): "high" | "low" | "unknown" {
    const level = this.#level ?? this.#lastKnown;
    return level === undefined ? "unknown" : level ? "high" : "low";
  }
}
