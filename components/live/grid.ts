import type { Screen } from "../../core/console/screen.ts";
import type { Grid } from "./state.ts";

/** A screen's cells, and where the top left one lies in the level. */
export interface Picture extends Pick<Screen, "width" | "height" | "glyphs" | "fg" | "bg"> {
  readonly x: number;
  readonly y: number;
}

function toRuns(colours: Uint32Array): number[] {
  const runs: number[] = [];
  for (let start = 0, end = 0; start < colours.length; start = end) {
    while (end < colours.length && colours[end] === colours[start]) end++;
    runs.push(colours[start], end - start);
  }
  return runs;
}

export function toGrid({ x, y, width, height, glyphs, fg, bg }: Picture): Grid {
  const rows = Array.from(
    { length: height },
    (_, row) => String.fromCodePoint(...glyphs.subarray(row * width, (row + 1) * width)),
  );
  return { x, y, width, height, rows, fg: toRuns(fg), bg: toRuns(bg) };
}

/** Roughly what a grid takes in memory. */
export function weightOf(grid: Grid | null): number {
  return grid ? grid.width * grid.height * 2 + (grid.fg.length + grid.bg.length) * 8 : 0;
}
