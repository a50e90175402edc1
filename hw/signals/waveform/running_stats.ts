/** Values that count as the same. Sums are of distances from `value`, which keeps them exact. */
export interface Bin {
  readonly value: number;
  count: number;
  min: number;
  max: number;
  sum: number;
  squares: number;
  /** Steps between neighbours in the series, each kept in the bin of the larger one. */
  steps: number;
  stepSquares: number;
  largestStep: number;
}

/**
 * How a series of measurements is spread, in their own unit. A figure that `meterPwm` cannot know
 * is NaN.
 */
export interface Spread {
  /** The least that occurred. */
  min: number;
  /** Always a value that occurred: of two in the middle, the greater. */
  median: number;
  /** An outlier moves it, where it leaves `median` alone. */
  mean: number;
  /** The greatest that occurred. */
  max: number;
  /** The standard deviation of the series itself: divided by n, not by n − 1. */
  stdev: number;
}

/**
 * Counts a series of any length in bounded memory. Up to `mostBins` different values are exact;
 * past that, close ones share a bin, which blurs only the median.
 */
export class RunningStats {
  #bins = new Map<number, Bin>();
  #recent: Bin | undefined;
  #splitter = 0;

  constructor(readonly mostBins = 8192) {}

  add(value: number, times = 1): void {
    const bin = this.#binOf(value);
    const distance = value - bin.value;
    bin.count += times;
    bin.sum += times * distance;
    bin.squares += times * distance * distance;
    if (value < bin.min) bin.min = value;
    if (value > bin.max) bin.max = value;
    if (this.#bins.size > this.mostBins) this.#coarsen();
  }

  /** Notes that two values, both added, came one after the other. */
  addStep(from: number, to: number, times = 1): void {
    const bin = this.#binOf(Math.max(from, to));
    const step = Math.abs(to - from);
    bin.steps += times;
    bin.stepSquares += times * step * step;
    if (step > bin.largestStep) bin.largestStep = step;
  }

  /** In order of value. */
  bins(): Bin[] {
    return [...this.#bins.values()].filter(({ count }) => count > 0)
      .sort((a, b) => a.value - b.value);
  }

  #binOf(exact: number): Bin {
    const value = rounded(exact, this.#splitter);
    if (this.#recent?.value === value) return this.#recent;
    let bin = this.#bins.get(value);
    if (!bin) this.#bins.set(value, bin = emptyBin(value));
    return this.#recent = bin;
  }

  #coarsen(): void {
    const fine = this.#bins;
    this.#bins = new Map();
    this.#recent = undefined;
    this.#splitter = splitterToHalve(Float64Array.from(fine.keys()).sort());
    for (const part of fine.values()) {
      const bin = this.#binOf(part.value);
      const shift = part.value - bin.value;
      bin.count += part.count;
      bin.min = Math.min(bin.min, part.min);
      bin.max = Math.max(bin.max, part.max);
      bin.sum += part.sum + part.count * shift;
      bin.squares += squaresAbout(part, bin.value);
      bin.steps += part.steps;
      bin.stepSquares += part.stepSquares;
      bin.largestStep = Math.max(bin.largestStep, part.largestStep);
    }
  }
}

/** Rounds away n low bits where `splitter` is 2ⁿ + 1 (Veltkamp's splitting); 0 keeps them all. */
function rounded(value: number, splitter: number): number {
  const scaled = value * splitter;
  return scaled - (scaled - value);
}

/** The finest rounding that leaves at most half of these sorted values different. */
function splitterToHalve(values: Float64Array): number {
  for (let bits = 16;; bits++) {
    const splitter = 2 ** bits + 1;
    let different = 1;
    for (let i = 1; i < values.length; i++) {
      if (rounded(values[i], splitter) !== rounded(values[i - 1], splitter)) different++;
    }
    if (different * 2 <= values.length) return splitter;
  }
}

function emptyBin(value: number): Bin {
  return {
    value,
    count: 0,
    min: Infinity,
    max: -Infinity,
    sum: 0,
    squares: 0,
    steps: 0,
    stepSquares: 0,
    largestStep: 0,
  };
}

function squaresAbout({ value, count, sum, squares }: Bin, centre: number): number {
  const shift = value - centre;
  return squares + 2 * shift * sum + count * shift * shift;
}

export function sumOf(bins: readonly Bin[], term: (bin: Bin) => number): number {
  return bins.reduce((sum, bin) => sum + term(bin), 0);
}

export function countOf(bins: readonly Bin[]): number {
  return sumOf(bins, ({ count }) => count);
}

/** The value that `rank` others come before. */
export function valueAt(bins: readonly Bin[], rank: number): number {
  let passed = 0;
  const { value, sum, count } = bins.find((bin) => (passed += bin.count) > rank)!;
  return value + sum / count;
}

/** The statistics of sorted bins, each divided by `scale`; all 0 where there are none. */
export function spreadOf(bins: readonly Bin[], scale = 1): Spread {
  const count = countOf(bins);
  if (count === 0) return { min: 0, median: 0, mean: 0, max: 0, stdev: 0 };
  const base = bins[0].value;
  const mean = base + sumOf(bins, (bin) => (bin.value - base) * bin.count + bin.sum) / count;
  return {
    min: bins[0].min / scale,
    median: valueAt(bins, Math.floor(count / 2)) / scale,
    mean: mean / scale,
    max: bins.at(-1)!.max / scale,
    stdev: Math.sqrt(Math.max(0, sumOf(bins, (bin) => squaresAbout(bin, mean))) / count) / scale,
  };
}
