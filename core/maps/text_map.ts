import { MAX_CELLS, sizeProblem } from "../console/checks.ts";
import { Screen } from "../console/screen.ts";
import { codePointOf } from "../text/cp437.ts";
import { harmless, visibleCodePoints } from "../text/width.ts";
import { refuse } from "./map_errors.ts";

const TAB_STOP = 8;
/** More lines than any map has, blank ones around it included. */
const MAX_LINES = 100_000;

/** The way out, for a file that is no map. */
export const KNOWN_FORMATS = "Give a map from Tiled, LDtk or REXPaint, or as text, CSV or JSON.";

/**
 * Reads a map as typed, one character to a cell. Blank lines around it, the indentation common to
 * all rows and trailing blanks are dropped; short rows are filled with blanks.
 */
export function parseTextMap(text: string): Screen {
  const lines = linesOf(text);
  const first = lines.findIndex(Boolean);
  if (first < 0) throw refuse("it is empty");
  const rows = lines.slice(first, lines.findLastIndex(Boolean) + 1);
  const indent = rows.reduce(
    (least, row) => row ? Math.min(least, row.search(/\S/)) : least,
    Infinity,
  );
  const cellsOf = (row: string) => visibleCodePoints(row.slice(indent));
  const width = rows.reduce((most, row) => Math.max(most, cellsOf(row).length), 0);
  if (width === 0) throw refuse("it is empty");
  const problem = sizeProblem(width, rows.length);
  if (problem) throw refuse(problem);

  const screen = new Screen(width, rows.length);
  // In a DOS editor, control codes are the glyphs ☺ to ▼ and ⌂.
  const glyphOf = (code: number) => code < 128 ? codePointOf(code) : harmless(code);
  rows.forEach((row, y) => screen.glyphs.set(cellsOf(row).map(glyphOf), y * width));
  return screen;
}

function linesOf(text: string): string[] {
  // DOS ends a file with Ctrl-Z, and art editors put a SAUCE record after that.
  // deno-lint-ignore no-control-regex
  const body = text.replace(/^\ufeff/, "").replace(/\x1a(?:(?:SAUCE|COMNT)[^]*)?$/, "");
  if (body.includes("\0")) {
    throw refuse(`it is not text\n${KNOWN_FORMATS}`);
  }
  if (body.includes("\x1b[")) {
    throw refuse(
      "it holds ANSI escape codes\nSave it as plain text, or as .xp to keep its colours.",
    );
  }
  const lines = body.split(/\r{0,2}\n|\r|\u0085|\u2028/, MAX_LINES + 1);
  if (lines.length > MAX_LINES) throw refuse(`it is over the limit of ${MAX_LINES} lines`);
  // Indentation and accents take no cells, so the exact count comes later. This one bounds the work.
  let cells = 0;
  return lines.map((line, at) => {
    const row = line.trimEnd();
    const expanded = row.length > MAX_LINES ? row : expandTabs(row);
    if (expanded.length > MAX_LINES) throw refuse(`line ${at + 1} is too long for a row`);
    if ((cells += expanded.length) > 2 * MAX_CELLS) {
      throw refuse("it is over the limit of 4096×4096 cells");
    }
    return expanded;
  });
}

function expandTabs(row: string): string {
  return row.split("\t").reduce((done, part) =>
    done + " ".repeat(TAB_STOP - done.length % TAB_STOP) + part
  );
}
