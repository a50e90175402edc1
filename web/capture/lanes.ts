// The three kinds of lane: a line's edges, a figure of each period, and decoded items.
import { counted, withPrefix } from "../../base/format.ts";
import type {
  ItemsPicture,
  LaneOutline,
  LanePicture,
  MarkGroup,
  PlotPicture,
  Run,
  Viewport,
} from "../../components/capture/model.ts";
import type { TraceChannel } from "../../hw/signals/waveform/trace.ts";
import { Extremes } from "./extremes.ts";
import { firstWhere, indexAt, runsIn, type Spans, spansOf } from "./spans.ts";

/** Things to jump between. */
export interface Marks extends Pick<MarkGroup, "noun" | "tone"> {
  readonly spans: Spans;
  /** The length of what is usual around one: a period, or a byte. */
  readonly usual: number;
}

/** A row of the viewer, on the server's side. */
export interface Lane extends LaneOutline {
  readonly marks?: readonly Marks[];
  /** Its cost depends on the columns, and hardly on how much lies in them. */
  picture(viewport: Viewport): LanePicture;
  /** What it has at that time, in words. */
  reading(time: number): string;
}

/** An item that is narrower than this many columns gets no box of its own. */
const LEAST_BOX = 6;
const SPOKEN_ITEMS = 32;

const countIn = (runs: number[][]) => runs.length > 0 ? runs.at(-1)![3] - runs[0][2] : 0;

/** Folds each run into the one before it, where they touch and `fold` finds them alike. */
function folded<One extends Run<number[]>>(
  runs: One[],
  fold: (last: One, run: One) => boolean,
): One[] {
  const kept: One[] = [];
  for (const run of runs) {
    const last = kept.at(-1);
    if (last && run[0] - last[1] <= 1 && fold(last, run)) last[1] = run[1];
    else kept.push(run);
  }
  return kept;
}

function foldDenseEdges(last: Run<[number]>, [, , edges]: Run<[number]>): boolean {
  if (last[2] === 1 || edges === 1) return false;
  last[2] += edges;
  return true;
}

/** A line's levels. `aspect` is its role on a bus, if it has one. */
export function edgesLane(channel: TraceChannel, aspect = "edges", marks: Marks[] = []): Lane {
  const { name, edges, initial } = channel;
  const spans: Spans = { length: edges.length, start: (at) => edges[at], end: (at) => edges[at] };
  const unknown = spansOf(
    (channel.unknown ?? []).map(({ from, to }) => ({ start: from, end: to })),
  );
  const isHighAfter = (passed: number) => initial !== (passed % 2 === 1);
  return {
    kind: "edges",
    name,
    aspect,
    marks,
    picture(viewport) {
      const runs = runsIn(spans, viewport);
      return {
        kind: "edges",
        high: isHighAfter(firstWhere(0, edges.length, (at) => edges[at] >= viewport.start)),
        runs: folded(
          runs.map(([left, right, first, after]) => [left, right, after - first]),
          foldDenseEdges,
        ),
        unknown: runsIn(unknown, viewport).map(([left, right]) => [left, right]),
        summary: counted(countIn(runs), "edge"),
      };
    },
    reading(time) {
      if (indexAt(unknown, time) !== undefined) return "unknown";
      const passed = firstWhere(0, edges.length, (at) => edges[at] > time);
      const level = isHighAfter(passed) ? "high" : "low", width = edges[passed] - edges[passed - 1];
      const gap = firstWhere(0, unknown.length, (at) => unknown.end(at) >= edges[passed - 1]);
      // A pulse that touches an unknown stretch has no known width.
      const isTimed = width >= 0 && !(gap < unknown.length && unknown.start(gap) <= edges[passed]);
      return isTimed ? `${level} for ${withPrefix(width, "s", 6)}` : level;
    },
  };
}

/** A figure of each period, drawn over the range that it has in view. */
export function plotLane(
  { name, aspect }: Pick<Lane, "name" | "aspect">,
  periods: Spans,
  value: (index: number) => number,
  format: (value: number) => string,
): Lane {
  const extremes = new Extremes(periods.length, value);
  return {
    kind: "plot",
    name,
    aspect,
    picture(viewport) {
      const found = runsIn(periods, viewport);
      if (found.length === 0) return { kind: "plot", runs: [], range: [], summary: "no period" };
      const [bottom, top] = extremes.between(found[0][2], found.at(-1)![3]);
      // A difference that the labels cannot show is not blown up to the lane's height.
      const range = [...new Set([bottom, top].map(format))];
      const scaled = (value: number) =>
        range.length === 1 ? 500 : Math.round(1000 * (value - bottom) / (top - bottom));
      const runs: PlotPicture["runs"] = found.map(([left, right, first, after]) => {
        const [least, most] = extremes.between(first, after);
        return [left, right, scaled(least), scaled(most)];
      });
      const steps = folded(runs, (last, run) => last[2] === run[2] && last[3] === run[3]);
      return { kind: "plot", runs: steps, range, summary: range.join(" to ") };
    },
    reading(time) {
      const index = indexAt(periods, time);
      return index === undefined ? "" : format(value(index));
    },
  };
}

/** Bytes, words or colours. `look` gives an item's labels, the longest first. */
export function itemsLane(
  { name, aspect }: Pick<Lane, "name" | "aspect">,
  items: Spans,
  look: (index: number) => [labels: string[], colour?: string],
): Lane {
  return {
    kind: "items",
    name,
    aspect,
    picture(viewport) {
      const found = runsIn(items, viewport), count = countIn(found);
      const runs: ItemsPicture["runs"] = found.map(([left, right, first, after]) =>
        after === first + 1 && right - left >= LEAST_BOX
          ? [left, right, ...look(first)]
          : [left, right]
      );
      const summary = count === 0 || count > SPOKEN_ITEMS
        ? counted(count, "item")
        : Array.from({ length: count }, (_, at) => look(found[0][2] + at)[0][0]).join(", ");
      return { kind: "items", runs, summary };
    },
    reading(time) {
      const index = indexAt(items, time);
      return index === undefined ? "" : look(index)[0][0];
    },
  };
}
