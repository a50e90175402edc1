import { figure } from "../base/format.ts";
import { table } from "./table.ts";

export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

const BAR_CELLS = 32;

/** Equal bins from the least value to the greatest; one bin where all are the same. */
export function binValues(values: Iterable<number>, binCount = 10): Bin[] {
  const finite = [...values].filter(Number.isFinite);
  if (finite.length === 0) return [];
  const least = finite.reduce((a, b) => Math.min(a, b));
  const span = finite.reduce((a, b) => Math.max(a, b)) - least;
  const counts = new Array<number>(span > 0 ? binCount : 1).fill(0);
  for (const value of finite) {
    counts[Math.min(counts.length - 1, Math.floor((value - least) / span * binCount) || 0)]++;
  }
  const edge = (index: number) => least + span * index / counts.length;
  return counts.map((count, index) => ({ from: edge(index), to: edge(index + 1), count }));
}

/** A row for each bin. One that holds anything always shows a mark, so that no outlier hides. */
export function formatHistogram(
  bins: readonly Bin[],
  label: (value: number) => string = figure,
): string {
  const most = Math.max(1, ...bins.map(({ count }) => count));
  const bar = (count: number) =>
    "█".repeat(Math.round(count / most * BAR_CELLS)) || (count > 0 ? "▏" : "");
  return table(
    bins.map(({ from, to, count }) => [label(from), "–", label(to), figure(count), bar(count)]),
    [0, 2, 3],
  );
}
