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

export async function readHead(file: CaptureFile): Promise<Head> {
  const lines = await firstLines(file);
  const numbers = [...lines.keys()].filter((index) => isRow(lines[index]));
  const foreign = () =>
    file.refuse(
      `it has no rows of samples from line 1 to line ${lines.length}\n` +
        "Give a sigrok session (.sr), a VCD file, or CSV from a logic analyser or oscilloscope.",
    );
  const numeric = numbers.map((index) => lines[index]).filter((line) =>
    /^[\s",;]*[-+−.\d]/.test(line)
  );
  const dialect = dialectOf(numeric.slice(-TYPICAL_ROWS));
  const table = numbers.map((index) => splitCells(lines[index], dialect.separator));
  if (table.some((cells) => cells.length > COLUMN_LIMIT)) {
    throw file.refuse(`it has more columns than the limit of ${COLUMN_LIMIT}`);
  }

  const times = new TimeParser(dialect);
  const isNumber = (cell = "") =>
    !Number.isNaN(parseValue(cell, dialect) ?? times.parse(cell) ?? NaN);
  const isSample = (cell = "") => isNumber(cell) || parseValue(cell, dialect) !== undefined;
  const typical = numeric.slice(-TYPICAL_ROWS).map((line) => splitCells(line, dialect.separator));
  const lead = typical.at(-1)?.findIndex(isNumber) ?? -1;
  const widths = typical.map((cells) => cells.findLastIndex(isSample) + 1).sort((a, b) => a - b);
  const width = widths[widths.length >> 1];
  // A title such as "2024" is too short, and a heading such as "0,CLK" has a word for a sample.
  const fits = (cells: string[]) =>
    isNumber(cells[lead]) && cells.length >= width &&
    (isSample(cells[width - 1]) || cells[width - 1] === "") &&
    cells.filter(isSample).length >= Math.min(2, width - lead);
  let first = table.findIndex(fits);
  if (first < 0) throw foreign();
  if (namesByNumber(table[first], table.slice(first + 1))) first++;

  const rows = table.slice(first);
  const mostlySamples = (column: number) => {
    const cells = rows.map((row) => row[column]).filter(Boolean);
    return column >= lead && cells.filter(isSample).length * 2 > cells.length;
  };
  return {
    dialect,
    preamble: lines.slice(0, numbers[first]),
    headings: table.slice(0, first),
    firstLine: numbers[first] + 1,
    rows,
    columns: [...rows[0].keys()].filter(mostlySamples),
  };
}

/** A column's filled cells in the head; NaN for each that is no plain number. */
export function numbersOf({ rows, dialect }: Head, column: number): number[] {
  return rows.map((row) => row[column]).filter(Boolean)
    .map((cell) => parseNumber(cell, dialect) ?? NaN);
}
