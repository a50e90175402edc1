import { plain } from "../../base/text.ts";
import { columnsOf } from "../../core/text/width.ts";
import { paint } from "../../terminal/style.ts";

/** Rows shown around a change in a snapshot that is too long to show whole. */
const CONTEXT_ROWS = 3;
const MOST_ROWS = 60;
const GAP = " │ ";

const cellsOf = (text: string) => text.split("\n").map((row) => [...plain(row)]);
const widthOf = (cell: string) => columnsOf(cell.codePointAt(0)!);

interface Row {
  readonly y: number;
  readonly sides: readonly [string[], string[]];
  readonly changed: readonly number[];
}

function pairRows(expected: string, actual: string): Row[] {
  const left = cellsOf(expected), right = cellsOf(actual);
  return Array.from({ length: Math.max(left.length, right.length) }, (_, y) => {
    const a = left[y] ?? [], b = right[y] ?? [];
    const changed = [...Array(Math.max(a.length, b.length)).keys()]
      .filter((x) => (a[x] ?? " ") !== (b[x] ?? " "));
    return { y, sides: [a, b], changed };
  });
}

/** The columns to show: those that hold anything, or as many as fit, from near the first change. */
function columnsToShow(rows: Row[], most: number): { from: number; to: number } {
  let from = Infinity, to = 0, firstChange = Infinity;
  for (const { sides, changed } of rows) {
    for (const cells of sides) {
      if (cells.length > 0) from = Math.min(from, cells.findIndex((cell) => cell !== " "));
      to = Math.max(to, cells.length);
    }
    firstChange = Math.min(firstChange, changed[0] ?? Infinity);
  }
  from = Math.max(0, Math.min(from, to), Math.min(firstChange - (most >> 2), to - most));
  return { from, to: Math.min(to, from + most) };
}

function rowsToShow(rows: Row[]): Row[] {
  const filled = rows.slice(rows.findIndex(({ sides }) => sides.some((cells) => cells.length > 0)));
  if (filled.length <= MOST_ROWS) return filled;
  return filled.filter(({ y }) =>
    rows.slice(Math.max(0, y - CONTEXT_ROWS), y + CONTEXT_ROWS + 1)
      .some(({ changed }) => changed.length > 0)
  ).slice(0, MOST_ROWS);
}

/** Both grids beside each other, with a ^ under each changed cell. Rows count from 0. */
export function sideBySide(expected: string, actual: string, columns = 170): string {
  const all = pairRows(expected, actual);
  const rows = rowsToShow(all);
  const margin = String(all.length).length + 1;
  const { from, to } = columnsToShow(rows, Math.max(20, (columns - margin - GAP.length) >> 1));
  const window = (cells: string[]) =>
    Array.from({ length: to - from }, (_, x) => cells[from + x] ?? " ");
  const span = (cells: string[]) => window(cells).reduce((sum, cell) => sum + widthOf(cell), 0);
  const width = Math.max("expected".length, ...rows.map(({ sides }) => span(sides[0])));

  const lines = [" ".repeat(margin) + "expected".padEnd(width) + GAP + "actual"];
  let total = 0, shown = 0;
  for (const { changed } of all) total += changed.length;
  for (const { y, sides, changed } of rows) {
    const marked = new Set(changed.filter((x) => x >= from && x < to).map((x) => x - from));
    const line = (label: string, draw: (cell: string, mark: boolean, side: number) => string) =>
      `${label.padStart(margin - 1)} ` +
      sides.map((cells, side) =>
        window(cells).map((cell, x) => draw(cell, marked.has(x), side)).join("")
      ).join(" ".repeat(width - span(sides[0])) + GAP);
    lines.push(
      line(`${y}`, (cell, mark, side) => mark ? paint(side ? "red" : "green", cell) : cell),
    );
    if (marked.size > 0) {
      lines.push(line("", (cell, mark) => (mark ? "^" : " ").repeat(widthOf(cell))));
    }
    shown += marked.size;
  }
  const summary = (total === 1 ? "1 cell differs" : `${total} cells differ`) +
    (shown < total ? `, ${shown} of them shown` : "") + (from > 0 ? `; from column ${from}` : "");
  return [...lines.map((line) => line.trimEnd()), summary].join("\n");
}
