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

function fromRuns(runs: readonly number[], length: number): Uint32Array {
  const colours = new Uint32Array(length);
  for (let run = 0, at = 0; run < runs.length; run += 2) {
    for (const end = at + runs[run + 1]; at < end; at++) colours[at] = runs[run];
  }
  return colours;
}

/** The cells of `count` of a grid's columns, from the column `first`. */
export function fromGrid(grid: Grid, first: number, count: number): Picture {
  const { width, height, rows } = grid;
  const allFg = fromRuns(grid.fg, width * height), allBg = fromRuns(grid.bg, width * height);
  const [glyphs, fg, bg] = [0, 1, 2].map(() => new Uint32Array(count * height));
  for (let y = 0; y < height; y++) {
    fg.set(allFg.subarray(y * width + first, y * width + first + count), y * count);
    bg.set(allBg.subarray(y * width + first, y * width + first + count), y * count);
    for (let x = 0, letter = 0; x < first + count; x++) {
      const glyph = rows[y].codePointAt(letter)!;
      letter += glyph > 0xffff ? 2 : 1;
      if (x >= first) glyphs[y * count + x - first] = glyph;
    }
  }
  return { x: grid.x + first, y: grid.y, width: count, height, glyphs, fg, bg };
}

/** Roughly what a grid takes in memory. */
export function weightOf(grid: Grid | null): number {
  return grid ? grid.width * grid.height * 2 + (grid.fg.length + grid.bg.length) * 8 : 0;
}
