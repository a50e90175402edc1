// Finds what lies in view among millions of things that are in order of time.
import type { Run, Viewport } from "../../components/capture/model.ts";
import type { Span } from "../../hw/signals/waveform/trace.ts";

/** Stretches of time whose starts and ends both rise. They need not exist as objects. */
export interface Spans {
  readonly length: number;
  start(index: number): number;
  end(index: number): number;
}

/** A list of objects as `Spans`. */
export function spansOf(list: readonly Span[]): Spans {
  return { length: list.length, start: (at) => list[at].start, end: (at) => list[at].end };
}

/** The first index from `low` up to `high` for which `holds` is true, or else `high`. */
export function firstWhere(low: number, high: number, holds: (index: number) => boolean): number {
  while (low < high) {
    const middle = low + high >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The index of the span that holds a time, if one does. */
export function indexAt(spans: Spans, time: number): number | undefined {
  const index = firstWhere(0, spans.length, (at) => spans.start(at) > time) - 1;
  return index >= 0 && time < spans.end(index) ? index : undefined;
}

/** A run may reach this far out of view, which hides its ends. */
const OVERHANG = 8;

/**
 * The spans in view, with at most two runs starting in a column. A run stands for the spans from
 * `first` up to `after`. A span that is wider than a column always has a run of its own.
 */
export function runsIn(spans: Spans, viewport: Viewport): Run<[first: number, after: number]>[] {
  const { start, end, columns } = viewport, scale = columns / (end - start);
  const column = (time: number) => (time - start) * scale;
  const rounded = (time: number) =>
    Math.round(10 * Math.max(-OVERHANG, Math.min(columns + OVERHANG, column(time)))) / 10;
  const last = firstWhere(0, spans.length, (at) => spans.start(at) > end);
  const runs: Run<[number, number]>[] = [];
  let count = 0;
  for (let first = firstWhere(0, last, (at) => spans.end(at) >= start); first < last;) {
    const border = Math.floor(column(spans.start(first))) + 1;
    const isBeyond = (at: number) => column(spans.start(at)) >= border;
    // A column mostly holds about as many as the one before, which shortens the search.
    const guess = first + count + 2;
    const most = guess < last && isBeyond(guess) ? guess : last;
    const least = count > 4 && guess < last && !isBeyond(guess - 4) ? guess - 3 : first + 1;
    let after = firstWhere(least, most, isBeyond);
    count = after - first;
    if (after > first + 1 && (spans.end(after - 1) - spans.start(after - 1)) * scale > 1) after--;
    runs.push([rounded(spans.start(first)), rounded(spans.end(after - 1)), first, after]);
    first = after;
  }
  return runs;
}
