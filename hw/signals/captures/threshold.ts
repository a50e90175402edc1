// Turns an analog trace into levels.
import type { Level, LevelSink } from "../waveform/trace.ts";

/** A line goes high at or above `high`, and low at or below `low`. */
export interface Thresholds {
  readonly low: number;
  readonly high: number;
}

/** The least and the greatest finite value seen. */
export class ValueRange {
  min = Infinity;
  max = -Infinity;

  add(value: number): void {
    if (value < this.min && value > -Infinity) this.min = value;
    if (value > this.max && value < Infinity) this.max = value;
  }

  /** At 40% and 60% of the range. A flat line has none, so it is judged as a logic level. */
  thresholds(): Thresholds {
    const { min, max } = this;
    if (!(max > min)) return { low: 0.5, high: 0.5 };
    return { low: min + 0.4 * (max - min), high: min + 0.6 * (max - min) };
  }
}

/** A triangle wave spends 20% of its time between the thresholds; noise spends about half. */
const NOISE_SHARE = 0.3;

/** A comparator with hysteresis. NaN is unknown. */
export class Comparator {
  #level: Level;
  #samples = 0;
  #between = 0;

  constructor(readonly thresholds: Thresholds, readonly sink: LevelSink) {}

  sample(time: number, value: number): void {
    const before = this.#level;
    if (value >= this.thresholds.high) this.#level = true;
    else if (value <= this.thresholds.low) this.#level = false;
    else if (Number.isNaN(value)) this.#level = undefined;
    else this.#between++;
    if (this.#samples++ === 0 || this.#level !== before) this.sink.change(time, this.#level);
  }

  /** Says so where the trace looks like noise. */
  review(name: string, note: (text: string) => void): void {
    const share = this.#between / this.#samples;
    if (!(share > NOISE_SHARE)) return;
    note(
      `${name} has no two clear levels (${Math.round(share * 100)}% of its samples lie between ` +
        "the thresholds), so its edges may be noise. --threshold sets them.",
    );
  }
}
