// Divides the start of a CSV file into preamble, headings and data.
import type { CaptureFile } from "../capture_file.ts";
import { linesOf, SIGROK_REMARK } from "../text.ts";
import {
  type Dialect,
  dialectOf,
  parseNumber,
  parseValue,
  splitCells,
  TimeParser,
} from "./cells.ts";

export interface Head {
  readonly dialect: Dialect;
  /** Every line above the data, comments too. */
  readonly preamble: readonly string[];
  /** The cells of those lines that are no comments. */
  readonly headings: readonly string[][];
  /** The number of the first line of data. */
  readonly firstLine: number;
  /** The first rows of data. */
  readonly rows: readonly string[][];
  /** The columns that hold times or samples. */
  readonly columns: readonly number[];
}

const HEAD_ROWS = 2000;
const HEAD_LIMIT_BYTES = 2e6;
const COLUMN_LIMIT = 4096;
/** So many of the head's last rows show what a row of data looks like. */
const TYPICAL_ROWS = 50;

/** Blank rows, comments, and Excel's hint at the separator. */
const NO_ROW = /^[\s,;|"]*$|^"?(#|%|\/\/|; ?[a-z]{2}|sep=.$)/i;

export function isRow(line: string): boolean {
  const first = line.charCodeAt(0);
  return first >= 48 && first <= 57 || !NO_ROW.test(line) && !SIGROK_REMARK.test(line);
}

async function firstLines(file: CaptureFile): Promise<string[]> {
  const head: string[] = [];
  let rows = 0;
  let length = 0;
  for await (const { lines } of linesOf(file)) {
    for (const line of lines) {
      head.push(line);
      if (isRow(line)) rows++;
      if (rows >= HEAD_ROWS || (length += line.length + 1) > HEAD_LIMIT_BYTES) return head;
    }
  }
  return head;
}

/** sigrok can name its columns 0, 1, 2…, which looks like data. */
function namesByNumber(row: string[], next: string[][]): boolean {
  return row.every((cell, i) => /^\d+$/.test(cell) && (i === 0 || +cell > +row[i - 1])) &&
    +row.at(-1)! > 1 && next.length > 0 &&
    next.every((cells) => cells.every((cell) => /^[01]?$/.test(cell)));
}

/** Finds the first row that is like the typical ones, and its columns of times and samples. */
function findData(table: string[][], typical: string[][], dialect: Dialect) {
  const times = new TimeParser(dialect);
  const isNumber = (cell = "") =>
    !Number.isNaN(parseValue(cell, dialect) ?? times.parse(cell) ?? NaN);
  const isSample = (cell = "") => isNumber(cell) || parseValue(cell, dialect) !== undefined;
  const lead = typical.findLast((cells) => cells.some(isNumber))?.findIndex(isNumber) ?? -1;
  const widths = typical.map((cells) => cells.findLastIndex(isSample) + 1).sort((a, b) => a - b);
  const width = widths[widths.length >> 1];
  // A title such as "2024" is too short, and a heading such as "0,CLK" has a word for a sample.
  let first = table.findIndex((cells) =>
    isNumber(cells[lead]) && (isSample(cells[width - 1]) || cells[width - 1] === "") &&
    cells.filter(isSample).length >= Math.min(2, width - lead)
  );
  if (first < 0) return undefined;
  if (namesByNumber(table[first], table.slice(first + 1))) first++;
  const rows = table.slice(first);
  // Columns that end early are a shorter channel's, or else settings beside the first samples.
  const leftmost = isNumber(rows[0][0]) ? 0 : lead;
  const columns = [...rows[0].keys()].slice(leftmost).filter((column) => {
    const cells = rows.map((row) => row[column]).filter(Boolean);
    return cells.filter(isSample).length * 2 > cells.length;
  });
  return { first, rows, columns };
}

export async function readHead(file: CaptureFile): Promise<Head> {
  const lines = await firstLines(file);
  const rowLines = [...lines.keys()].filter((index) => isRow(lines[index]));
  const typical = rowLines.map((index) => lines[index])
    .filter((line) => /^[\s",;]*[-+−.\d]/.test(line)).slice(-TYPICAL_ROWS);
  const dialect = dialectOf(typical);
  const split = (line: string) => splitCells(line, dialect.separator);
  const table = rowLines.map((index) => split(lines[index]));
  if (table.some((cells) => cells.length > COLUMN_LIMIT)) {
    throw file.refuse(`it has more columns than the limit of ${COLUMN_LIMIT}`);
  }
  const data = findData(table, typical.map(split), dialect);
  if (!data) {
    throw file.refuse(
      `it has no rows of samples from line 1 to line ${lines.length}\n` +
        "Give a sigrok session (.sr), a VCD file, or CSV from a logic analyser or oscilloscope.",
    );
  }
  const { first, rows, columns } = data;
  const preamble = lines.slice(0, rowLines[first]);
  const firstLine = preamble.length + 1;
  return { dialect, preamble, headings: table.slice(0, first), firstLine, rows, columns };
}

/** A column's filled cells in the head; NaN for each that is no plain number. */
export function numbersOf({ rows, dialect }: Head, column: number): number[] {
  return rows.map((row) => row[column]).filter(Boolean)
    .map((cell) => parseNumber(cell, dialect) ?? NaN);
}
