import { type Bin, binValues } from "../../terminal/histogram.ts";

/** The normal distribution's 97.5th percentile. */
const Z_95 = 1.959963984540054;
const BINS = 10;

export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** Wilson's 95% score interval. Unlike p ± 1.96σ, it holds up where almost every run passes. */
export function wilsonInterval(successes: number, trials: number): Interval {
  const squared = Z_95 ** 2;
  const centre = (successes + squared / 2) / (trials + squared);
  const reach = Z_95 * Math.sqrt(successes * (trials - successes) / trials + squared / 4) /
    (trials + squared);
  return {
    low: successes === 0 ? 0 : centre - reach,
    high: successes === trials ? 1 : centre + reach,
  };
}

/**
 * McNemar's exact test, two-sided: the chance that fair coins would split the seeds on which two
 * variants disagree at least this unevenly.
 */
export function mcNemarP(gained: number, lost: number): number {
  const tosses = gained + lost;
  // In logarithms, since 2 to the power of the tosses overflows from 1,024 on.
  let logChance = -tosses * Math.LN2;
  let tail = 0;
  for (let heads = 0; heads <= Math.min(gained, lost); heads++) {
    tail += Math.exp(logChance);
    logChance += Math.log((tosses - heads) / (heads + 1));
  }
  return Math.min(1, 2 * tail);
}

/** Without a value, each figure is NaN. */
export interface Distribution {
  readonly mean: number;
  /** Of a sample; NaN for a single value. */
  readonly stdev: number;
  readonly min: number;
  readonly p5: number;
  readonly median: number;
  readonly p95: number;
  readonly max: number;
  readonly histogram: readonly Bin[];
}

/** Interpolates between neighbours, as spreadsheets and NumPy do. */
function quantile(sorted: Float64Array, share: number): number {
  const place = (sorted.length - 1) * share;
  const below = sorted[Math.floor(place)];
  return below + (sorted[Math.ceil(place)] - below) * (place % 1);
}

/** Bins with whole edges, both included; others would leave gaps between whole numbers. */
function binWholeNumbers(sorted: Float64Array): Bin[] {
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const width = Math.ceil((most - least + 1) / BINS);
  const counts = new Uint32Array(Math.ceil((most - least + 1) / width));
  for (const value of sorted) counts[Math.floor((value - least) / width)]++;
  return Array.from(counts, (count, index) => {
    const from = least + index * width;
    return { from, to: Math.min(from + width - 1, most), count };
  });
}

/** Describes finite values, and sorts them in place. */
export function distributionOf(values: Float64Array): Distribution {
  const sorted = values.sort();
  const median = quantile(sorted, 0.5);
  // Summing distances from the median keeps the mean of equal values exact.
  const mean = median + sorted.reduce((sum, value) => sum + (value - median), 0) / sorted.length;
  const squares = sorted.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const whole = sorted.length > 0 &&
    sorted.every((value) => Number.isInteger(value) && Math.abs(value) < 1e14);
  return {
    mean,
    stdev: sorted.length > 1 ? Math.sqrt(squares / (sorted.length - 1)) : NaN,
    min: quantile(sorted, 0),
    p5: quantile(sorted, 0.05),
    median,
    p95: quantile(sorted, 0.95),
    max: quantile(sorted, 1),
    histogram: whole ? binWholeNumbers(sorted) : binValues(sorted, BINS),
  };
}
