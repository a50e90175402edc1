/** Times are in seconds. A line with no complete period has a frequency of 0. */
export interface PwmTiming {
  /** Complete periods, each from one rising edge to the next. */
  periods: number;
  frequency: number;
  /** The mean of each period's high share. */
  duty: number;
  period: { min: number; median: number; mean: number; max: number; stdev: number };
  high: { min: number; max: number };
}

/** Turns a line's changes, fed in order of time, into PWM figures. */
export class PwmAnalyser {
  readonly #periods: number[] = [];
  readonly #highs: number[] = [];
  #level: boolean | undefined;
  #rose = NaN;
  #fell = NaN;

  /** The first call gives the starting level. `undefined` is unknown, and drops its period. */
  change(seconds: number, high: boolean | undefined): void {
    if (high === undefined) this.#rose = NaN;
    else if (this.#level === true && !high) this.#fell = seconds;
    else if (this.#level === false && high) {
      if (!Number.isNaN(this.#rose)) {
        this.#periods.push(seconds - this.#rose);
        this.#highs.push(this.#fell - this.#rose);
      }
      this.#rose = seconds;
    }
    this.#level = high;
  }

  result(): PwmTiming {
    const count = this.#periods.length;
    const meanOf = (values: number[]) =>
      values.reduce((sum, value) => sum + value, 0) / (count || 1);
    const periods = this.#periods.toSorted((a, b) => a - b);
    const highs = this.#highs.toSorted((a, b) => a - b);
    const mean = meanOf(periods);
    return {
      periods: count,
      frequency: count > 0 ? 1 / mean : 0,
      duty: count > 0
        ? meanOf(this.#highs.map((high, i) => high / this.#periods[i]))
        : +!!this.#level,
      period: {
        min: periods[0] ?? 0,
        median: count > 0 ? (periods[(count - 1) >> 1] + periods[count >> 1]) / 2 : 0,
        mean,
        max: periods.at(-1) ?? 0,
        stdev: Math.sqrt(meanOf(periods.map((period) => (period - mean) ** 2))),
      },
      high: { min: highs[0] ?? 0, max: highs.at(-1) ?? 0 },
    };
  }
}
