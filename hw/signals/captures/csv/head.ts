// Divides the start of a CSV file into preamble, headings and data.
import type { CaptureFile } from "../capture_file.ts";
import { linesOf, SIGROK_REMARK } from "../text.ts";
import { type Dialect, dialectOf, parseValue, splitCells, TimeParser } from "./cells.ts";
import type { Head } from "./columns.ts";
import { instrumentOf } from "./instruments.ts";

const HEAD_ROWS = 2000;
const HEAD_LIMIT_BYTES = 2e6;
const COLUMN_LIMIT = 4096;
/** So many of the head's last rows show what a row of data looks like. */
const TYPICAL_ROWS = 50;

/** Blank rows, comments, and Excel's hint at the separator. Its "#N/A" and "#REF!" are cells. */
const NO_ROW = /^[\s,;|"]*$|^"?(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|; ?[a-z]{2}|sep=.$)/i;

/** What stands in place of a time that was lost, or that was typed over. */
const BROKEN_TIME = /^(|-+|null|none|na|#.+|(.*\s)?[\p{Nd}.．]+)$/iu;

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

/**
 * Finds the first row that is like the typical ones, and its columns of times and samples. `known`
 * is that row where the instrument tells it, and else -1.
 */
function findData(table: string[][], typical: string[][], dialect: Dialect, known: number) {
  const times = new TimeParser(dialect);
  const isNumber = (cell = "") =>
    !Number.isNaN(parseValue(cell, dialect) ?? times.parse(cell) ?? NaN);
  const isSample = (cell = "") =>
    isNumber(cell) || parseValue(cell, dialect) !== undefined || /^0x[\da-f]+$/i.test(cell);
  const lead = typical.findLast((cells) => cells.some(isNumber))?.findIndex(isNumber) ?? -1;
  const widths = typical.map((cells) => cells.findLastIndex(isSample) + 1).sort((a, b) => a - b);
  const width = widths[widths.length >> 1];
  // A title such as "2024" is too short, and a heading such as "0,CLK" has a word for a sample.
  let first = known >= 0
    ? known
    : table.findIndex((cells) =>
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
  // Under the headings, a row that has samples but no time is no heading.
  const lacksTime = (cells: string[]) =>
    !isNumber(cells[lead]) && (isSample(cells[lead]) || BROKEN_TIME.test(cells[lead] ?? "")) &&
    width > lead + 1 && cells.slice(lead + 1, width).every(isSample);
  let headings = first;
  while (
    headings > 0 && lacksTime(table[headings - 1]) && (headings > 1 || isSample(table[0][lead]))
  ) {
    headings--;
  }
  return { first, headings, rows, columns };
}

export async function readHead(file: CaptureFile): Promise<Head> {
  const lines = await firstLines(file);
  const instrument = instrumentOf(lines);
  if (instrument.refusal) throw file.refuse(instrument.refusal);
  const rowLines = [...lines.keys()].filter((index) => isRow(lines[index]));
  const typical = rowLines.map((index) => lines[index])
    .filter((line) => /^[\s",;]*[-+−.\d]/.test(line)).slice(-TYPICAL_ROWS);
  const dialect = dialectOf(typical);
  const split = (line: string) => splitCells(line, dialect.separator);
  const table = rowLines.map((index) => split(lines[index]));
  if (table.some((cells) => cells.length > COLUMN_LIMIT)) {
    throw file.refuse(`it has more columns than the limit of ${COLUMN_LIMIT}`);
  }
  const known = rowLines.findIndex((index) => instrument.row?.test(lines[index]));
  const data = findData(table, typical.map(split), dialect, known);
  if (!data) {
    throw file.refuse(
      `it has no rows of samples from line 1 to line ${lines.length}\n` +
        "Give a sigrok session (.sr), a VCD file, or CSV from a logic analyser or oscilloscope.",
    );
  }
  const { first, headings, rows, columns } = data;
  return {
    instrument,
    dialect,
    preamble: lines.slice(0, rowLines[headings]),
    headings: table.slice(0, headings),
    firstLine: rowLines[first] + 1,
    untimedLines: rowLines.slice(headings, first).map((index) => index + 1),
    rows,
    columns,
  };
}
