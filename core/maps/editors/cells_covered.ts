import { InputError } from "../../../base/errors.ts";
import type { Point } from "../../grid/grid.ts";

/** Enough to cover the largest map several times over. */
const MOST_TESTS = 100e6;

/**
 * The cells whose middles lie inside an outline, as indices. `budget` counts the work over all of a
 * map's objects, so that a small file of huge shapes cannot take hours.
 */
export function cellsCovered(
  outline: readonly Point[],
  width: number,
  height: number,
  budget: { tests: number },
): number[] {
  const cells: number[] = [];
  const top = outline.reduce((least, { y }) => Math.min(least, y), height);
  const bottom = outline.reduce((most, { y }) => Math.max(most, y), 0);
  for (let row = Math.max(0, Math.floor(top)); row < Math.min(height, bottom); row++) {
    const edges = crossings(outline, row + 0.5), before = cells.length;
    for (let at = 0; at < edges.length; at += 2) {
      const first = Math.max(0, Math.ceil(edges[at] - 0.5));
      const end = Math.min(width, Math.ceil(edges[at + 1] - 0.5));
      for (let column = first; column < end; column++) cells.push(row * width + column);
    }
    if ((budget.tests += outline.length + cells.length - before) > MOST_TESTS) {
      throw new InputError("Cannot use this map: its objects cover over 100 million cells in all");
    }
  }
  return cells;
}

/** Where the outline crosses a level line, from left to right. */
function crossings(outline: readonly Point[], y: number): number[] {
  return outline.flatMap((from, at) => {
    const to = outline[(at + 1) % outline.length];
    if (from.y <= y === to.y <= y) return [];
    return [from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x)];
  }).sort((a, b) => a - b);
}
