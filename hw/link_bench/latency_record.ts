import type { Latency } from "./result.ts";

/** Each bucket is 0.1% wider than the last, from 100 ns to over 15 minutes. */
const SHORTEST = 1e-7, LOG_STEP = Math.log(1.001), BUCKETS = 23_000;
const HISTOGRAM_BINS = 10;

function bucketOf(seconds: number): number {
  const bucket = Math.floor(Math.log(Math.max(seconds, SHORTEST) / SHORTEST) / LOG_STEP);
  return Math.min(bucket, BUCKETS - 1);
}

/** Any number of round trips in a fixed amount of memory. A percentile is right to 0.1%. */
export class LatencyRecord {
  readonly #counts = new Float64Array(BUCKETS);
  readonly #sums = new Float64Array(BUCKETS);
  #min = Infinity;
  #max = 0;

  add(seconds: number): void {
    const bucket = bucketOf(seconds);
    this.#counts[bucket]++;
    this.#sums[bucket] += seconds;
    this.#min = Math.min(this.#min, seconds);
    this.#max = Math.max(this.#max, seconds);
  }

  /** Undefined where nothing was added. */
  summary(): Latency | undefined {
    const min = this.#min, max = this.#max;
    const buckets: { count: number; value: number }[] = [];
    let total = 0;
    for (let at = bucketOf(min), last = bucketOf(max); at <= last; at++) {
      const count = this.#counts[at], sum = this.#sums[at];
      if (count > 0) buckets.push({ count, value: Math.min(max, Math.max(min, sum / count)) });
      total += sum;
    }
    if (buckets.length === 0) return;
    const count = buckets.reduce((sum, bucket) => sum + bucket.count, 0);
    const percentile = (percent: number) => {
      let rank = Math.ceil(count * percent / 100);
      return buckets.find((bucket) => (rank -= bucket.count) <= 0)!.value;
    };
    // Bins of equal ratio, since a tail can be a thousand times the median.
    const least = Math.max(min, SHORTEST), span = Math.log(Math.max(max, least) / least);
    const bins = span < 10 * LOG_STEP ? 1 : HISTOGRAM_BINS;
    const edge = (bin: number) =>
      bin === 0 ? min : bin === bins ? max : least * Math.exp(span * bin / bins);
    const histogram = Array.from(
      { length: bins },
      (_, bin) => ({ from: edge(bin), to: edge(bin + 1), count: 0 }),
    );
    for (const bucket of buckets) {
      histogram.findLast(({ from }) => from <= bucket.value)!.count += bucket.count;
    }
    const mean = total / count;
    const [p50, p90, p99] = [50, 90, 99].map(percentile);
    return { count, min, p50, p90, p99, max, mean, histogram };
  }
}
