import { Screen } from "../console/screen.ts";
import { InputError } from "../errors.ts";

/** Reads a map as typed: blank lines around it and the indentation common to all rows are dropped. */
export function parseTextMap(text: string): Screen {
  const lines = text.replace(/^\ufeff/, "").split(/\r\n|\r|\n/).map((line) => line.trimEnd());
  const first = lines.findIndex(Boolean);
  if (first < 0) throw new InputError("Cannot read the map: it is empty");
  const indent = lines.reduce(
    (least, line) => line ? Math.min(least, line.search(/\S/)) : least,
    Infinity,
  );
  const rows = lines.slice(first, lines.findLastIndex(Boolean) + 1)
    .map((line) => [...line.slice(indent)]);
  const screen = new Screen(rows.reduce((most, row) => Math.max(most, row.length), 0), rows.length);
  rows.forEach((row, y) => row.forEach((glyph, x) => screen.set(x, y, { glyph })));
  return screen;
}
