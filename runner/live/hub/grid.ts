import type { Picture } from "../bulletin.ts";
import type { Grid } from "../state.ts";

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
