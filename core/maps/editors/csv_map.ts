// A CSV file of tile numbers, as Tiled, LDtk, a spreadsheet or a script writes it.
import { counted } from "../../../base/format.ts";
import { excerpt } from "../../../base/text.ts";
import { MAX_SIDE } from "../../console/checks.ts";
import { Screen } from "../../console/screen.ts";
import type { EditorMap } from "./editor_map.ts";
import { overLimit, refuse } from "../map_errors.ts";
import { MapBuilder } from "./map_builder.ts";
import { withoutFlips } from "./tiled_tiles.ts";

const MOST_FIELDS = 2100 * 2100;
const DELIMITERS = [",", ";", "\t", "|"];
/** A spreadsheet may write 12 as "12.0" or "12,00", and NumPy writes it as "1.2e+01". */
const NUMBER = /^[-+−]?\d+(?:[.,]\d*)?(?:e[-+]?\d+)?$/i;
/** "1.000" may be one or a thousand. */
const THOUSANDS = /^.?[1-9]\d{0,2}[.,]\d{3}$/;
const STARTS_AS_CSV = /^\s*(?:-?\d+ *(?:[,;] *-?\d+ *)+[,;]?\s*[\r\n]\s*)(?:-?\d+ *[,;])/;

interface Row {
  readonly line: number;
  readonly fields: string[];
}

/** Whether text that has some other extension is rows of numbers with commas or semicolons. */
export function looksLikeCsvMap(text: string): boolean {
  return STARTS_AS_CSV.test(text.slice(0, 200_000)) && !/[^-\d,;\s]/.test(text);
}

/**
 * Reads tile numbers, where -1 and an empty field are empty cells. A sheet with one glyph in each
 * field is read as the text map that it shows. Text with no delimiter gives undefined.
 */
export function parseCsvMap(text: string): EditorMap | Screen | undefined {
  const notes: string[] = [], all = rowsOf(text);
  const isNumbers = ({ fields }: Row) => fields.every((field) => !field || isNumber(field));
  const isGlyphs = ({ fields }: Row) => fields.every((field) => /^.?$/su.test(field));
  const filled = all.filter(({ fields }) => fields.some(Boolean));
  if (filled.length === 0) throw refuse("it is empty");
  if (!filled.every(isNumbers) && filled.every(({ fields }) => fields.length === 1)) return;

  const isCells = ({ fields }: Row) => fields.some(isNumber);
  if (filled.every(isGlyphs) && !filled.every(isCells)) return glyphScreen(trimmed(all));
  const first = filled.find(isCells), last = filled.findLast(isCells);
  if (!first || !last) throw refuse("it holds no tile numbers");
  const around = filled.filter(({ line }) => line < first.line || line > last.line);
  if (around.length > 0) {
    notes.push(
      `Left out ${counted(around.length, "line")} of text around the numbers, such as ` +
        `line ${around[0].line}: ${excerpt(around[0].fields.find(Boolean)!, 40)}.`,
    );
  }
  const rows = all.filter(({ line }) => line >= first.line && line <= last.line);
  return numberMap(withoutHeadings(trimmed(rows, notes), notes), notes);
}

function isNumber(field: string): boolean {
  return NUMBER.test(field) && !THOUSANDS.test(field) && Number.isInteger(numberIn(field));
}

function numberIn(field: string): number {
  return Number(field.replace("−", "-").replace(",", "."));
}

/** Lines with nothing on them are no rows. A line of delimiters alone is a row of empty cells. */
function rowsOf(text: string): Row[] {
  const lines = text.split(/\r{0,2}\n|\r/, 4 * MAX_SIDE + 1);
  if (lines.length > 4 * MAX_SIDE) throw overLimit(MAX_SIDE, "rows");
  // Excel's own way to state the delimiter.
  const stated = lines[0].match(/^"?sep=(.)"?\s*$/i)?.[1];
  if (stated) lines[0] = "";
  const delimiter = (stated ?? commonestDelimiter(text)).replace(/\W/, "\\$&");
  const field = new RegExp(`(?:^|${delimiter})(?: *"((?:[^"]|"")*)" *|([^${delimiter}]*))`, "g");
  let count = 0;
  return lines.flatMap((line, at) => {
    if (/^ *$/.test(line)) return [];
    const fields: string[] = [];
    // The space in front lets an empty first field match without using up its delimiter.
    for (const [, inQuotes, bare] of ` ${line}`.matchAll(field)) {
      if (++count > MOST_FIELDS) throw overLimit(MOST_FIELDS, "fields");
      fields.push((inQuotes?.replaceAll('""', '"') ?? bare).trim());
    }
    return [{ line: at + 1, fields }];
  });
}

/** A semicolon outweighs a comma, which may be a decimal one. */
function commonestDelimiter(text: string): string {
  const start = text.slice(0, 100_000);
  const [commas, ...others] = DELIMITERS.map((mark) => start.split(mark).length - 1);
  const most = Math.max(...others);
  return most > 0 && 2 * most >= commas ? DELIMITERS[others.indexOf(most) + 1] : ",";
}

/** Drops the empty rows and columns around the cells, which spreadsheets and editors leave. */
function trimmed(rows: Row[], notes: string[] = []): Row[] {
  const isFilled = ({ fields }: Row) => fields.some(Boolean);
  const kept = rows.slice(rows.findIndex(isFilled), rows.findLastIndex(isFilled) + 1);
  const filled = kept.filter(isFilled).map(({ fields }) => fields);
  const left = Math.min(...filled.map((fields) => fields.findIndex(Boolean)));
  const right = Math.max(...filled.map((fields) => fields.findLastIndex(Boolean)));
  const odd = kept.find((row) => !isFilled(row) || row.fields.length <= right);
  if (odd) notes.push(`Line ${odd.line} has fewer numbers than others. The rest are empty cells.`);
  return kept.map(({ line, fields }) => ({ line, fields: fields.slice(left, right + 1) }));
}

/** pandas and R number the rows and columns, and leave the corner between those numbers empty. */
function withoutHeadings(rows: Row[], notes: string[]): Row[] {
  const [[corner, ...across], ...below] = rows.map(({ fields }) => fields);
  const counts = (fields: string[]) =>
    fields.length > 1 && [0, 1].some((from) => fields.every((text, at) => text === `${from + at}`));
  if (corner || !counts(across) || !counts(below.map(([first]) => first))) return rows;
  notes.push("The first row and the first column number the others, and were left out.");
  return rows.slice(1).map(({ line, fields }) => ({ line, fields: fields.slice(1) }));
}

function widthOf(rows: Row[]): number {
  return Math.max(...rows.map(({ fields }) => fields.length));
}

function numberMap(rows: Row[], notes: string[]): EditorMap {
  const builder = new MapBuilder(widthOf(rows), rows.length);
  const put = builder.addLayer((number) => ({ layer: "", number, names: [], properties: {} }));
  rows.forEach(({ line, fields }, y) =>
    fields.forEach((field, x) => {
      if (!field) return;
      const number = numberIn(field);
      if (!isNumber(field) || number < -(2 ** 31) || number >= 2 ** 32) {
        throw refuse(
          `line ${line}, column ${x + 1}: ${excerpt(field, 40)} is no tile number\n` +
            "Give whole numbers, with -1 or nothing for an empty cell.",
        );
      }
      // Tiled's export keeps a tile's flip bits, which make its number huge or hugely negative.
      if (number !== -1) put(x, y, Math.abs(number) < 2 ** 28 ? number : withoutFlips(number));
    })
  );
  return builder.build({ notes });
}

function glyphScreen(rows: Row[]): Screen {
  const screen = new Screen(widthOf(rows), rows.length);
  rows.forEach(({ fields }, y) => fields.forEach((glyph, x) => screen.set(x, y, { glyph })));
  return screen;
}
