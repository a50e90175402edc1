// Turns an analog trace into levels.
import type { Level, LevelSink } from "../waveform/trace.ts";

/** A line goes high at or above `high`, and low at or below `low`. */
export interface Thresholds {
  /** In the file's unit. */
  readonly low: number;
  /** In the file's unit. */
  readonly high: number;
}

/**
 * "range" is at 40% and 60% of the samples' range. "steps" is further apart, for a signal of a few
 * ADC steps. "flat" is at 0.5, for a line of one value.
 */
export type ThresholdSource = "given" | "range" | "steps" | "flat";

/** Thresholds, and how they were found. */
export interface ChosenThresholds extends Thresholds {
  readonly from: ThresholdSource;
  /** Of the samples, unless the thresholds were given. */
  readonly range?: { readonly min: number; readonly max: number };
}

/** How an analog channel was read. */
export interface UsedThresholds {
  /** The levels that made its edges. */
  thresholds: Thresholds;
  /** How they were found. */
  thresholdsFrom: ThresholdSource;
}

export function describeThresholds({ low, high, from }: ChosenThresholds): UsedThresholds {
  return { thresholds: { low, high }, thresholdsFrom: from };
}

/** Over more steps than these, 20% of the range holds a whole one. */
const FEW_STEPS = 7;
/** This far to either side of the middle, noise of one step cannot cross both thresholds. */
const STEPS_TO_A_SIDE = 0.75;

/** The least and the greatest finite value seen, and the values themselves while they are few. */
export class ValueRange {
  min = Infinity;
  max = -Infinity;
  #few: number[] | undefined = [];

  add(value: number): void {
    if (!Number.isFinite(value)) return;
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
    if (this.#few?.includes(value) === false && this.#few.push(value) > FEW_STEPS + 1) {
      this.#few = undefined;
    }
  }

  thresholds(): ChosenThresholds {
    const { min, max } = this, range = { min, max };
    if (!(max > min)) return { low: 0.5, high: 0.5, from: "flat" };
    const step = this.#adcStep();
    if (!step) {
      return { low: min + 0.4 * (max - min), high: min + 0.6 * (max - min), from: "range", range };
    }
    const middle = (min + max) / 2, side = Math.min(STEPS_TO_A_SIDE * step, (max - min - step) / 2);
    return { low: middle - side, high: middle + side, from: "steps", range };
  }

  /** The distance between the values, where they are three or a few more, and evenly spread. */
  #adcStep(): number | undefined {
    const values = this.#few?.toSorted((a, b) => a - b) ?? [];
    const step = (this.max - this.min) / (values.length - 1);
    const even = values.every((value, at) => Math.abs(value - this.min - at * step) < step / 4);
    return values.length > 2 && even ? step : undefined;
  }
}

/** A comparator with hysteresis. NaN is unknown. */
export class Comparator {
  level: Level;
  samples = 0;
  /** The samples that lay between the thresholds. */
  between = 0;
  /** The samples after which the line was high. */
  highs = 0;
  edges = 0;
  readonly #low: number;
  readonly #high: number;

  constructor({ low, high }: Thresholds, readonly sink?: LevelSink) {
    this.#low = low;
    this.#high = high;
  }

  sample(time: number, value: number): void {
    const before = this.level;
    if (value >= this.#high) this.level = true;
    else if (value <= this.#low) this.level = false;
    else if (Number.isNaN(value)) this.level = undefined;
    else this.between++;
    if (this.level) this.highs++;
    if (this.samples++ > 0 && this.level === before) return;
    if (before !== undefined && this.level !== undefined) this.edges++;
    this.sink?.change(time, this.level);
  }
}
