// What a benchmark file gives to `deno task bench`, and the means to time things side by side.
import { cpuUsage } from "node:process";

/** One comparison, made in one run. It has a target where `atLeast` or `atMost` is given. */
export interface Figure {
  readonly name: string;
  readonly value: number;
  /** "×" by default. */
  readonly unit?: string;
  readonly atLeast?: number;
  readonly atMost?: number;
  /** The measured figures behind the value, such as "1.9 µs against 24 µs". */
  readonly detail?: string;
}

/** The default export of each `*_bench.ts`. */
export type Benchmark = () => AsyncIterable<Figure> | Iterable<Figure>;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The geometric mean of the ratios of paired figures, with its standard error. */
export function meanRatio(
  ours: readonly number[],
  theirs: readonly number[],
): { ratio: number; error: number } {
  const logs = ours.map((value, at) => Math.log(value / theirs[at])), count = logs.length;
  const mean = logs.reduce((sum, log) => sum + log) / count;
  const variance = logs.reduce((sum, log) => sum + (log - mean) ** 2, 0) / (count - 1);
  return { ratio: Math.exp(mean), error: Math.exp(mean) * Math.sqrt(variance / count) };
}

/** Seconds of processor time that this process has used, on all its threads. */
export function cpuSeconds(): number {
  const { user, system } = cpuUsage();
  return (user + system) / 1e6;
}

const wallSeconds = (): number => performance.now() / 1000;

/**
 * Each work's median time in seconds. They take turns, after one unmeasured round, so that a change
 * in the machine's load falls on all alike. For work inside this process, `clock` can be `cpuSeconds`.
 */
export async function timeInTurns(
  works: (() => unknown)[],
  rounds = 7,
  clock = wallSeconds,
): Promise<number[]> {
  const times = works.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, work] of works.entries()) {
      const start = clock();
      await work();
      if (round > 0) times[index].push(clock() - start);
    }
  }
  return times.map(median);
}
