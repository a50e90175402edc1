// One pass over a CSV file's rows of data.
import type { CaptureFile } from "../capture_file.ts";
import { quoted } from "../reader.ts";
import { linesOf } from "../text.ts";
import { parseBits } from "./buses.ts";
import { parseValue, splitCells, TimeParser } from "./cells.ts";
import type { Head } from "./columns.ts";
import { isRow } from "./head.ts";
import type { Column, Group } from "./layout.ts";

/** A number, or a bus's bits as `parseBits` gives them. */
export type Sample = number | string;

export interface RowListener {
  /** Told of each row's time, with the step from the row above; NaN for the first. */
  time(seconds: number, step: number): void;
  /** One for each column that is wanted. They are told after `time`. */
  readonly samples: ReadonlyMap<Column, (sample: Sample) => void>;
}

/** Reads the times and the wanted samples of one group, and refuses a row that is not whole. */
function groupReader(file: CaptureFile, { dialect }: Head, group: Group, listener: RowListener) {
  const { column, perSecond, countsDown } = group.time;
  const times = new TimeParser(dialect, perSecond);
  const wanted = group.channels.filter((channel) => listener.samples.has(channel))
    .map((channel) => ({ ...channel, take: listener.samples.get(channel)! }));
  let previous = NaN;
  return (cells: string[], row: number, line: number) => {
    const refuse = (index: number, what: string) =>
      file.refuse(`at line ${line}, column ${index + 1}, ${quoted(cells[index])} is ${what}`);
    let seconds = row / perSecond;
    if (column !== undefined) {
      // The shorter of two groups ends in empty cells.
      if (!cells[column] && group.channels.every(({ index }) => !cells[index])) return;
      seconds = times.parse(cells[column] ?? "") ?? NaN;
      if (Number.isNaN(seconds)) throw refuse(column, "no time");
      if (countsDown) seconds = 0 - seconds;
      if (seconds < previous) throw refuse(column, "before the time above it");
    }
    listener.time(seconds, seconds - previous);
    previous = seconds;
    for (const { index, bus, take } of wanted) {
      const cell = cells[index];
      if (!cell) continue;
      const value = bus ? parseBits(cell, bus, dialect) : parseValue(cell, dialect);
      if (value === undefined) throw refuse(index, "no sample");
      take(value);
    }
  };
}

/**
 * Whether a last row stops short of the way that all the first rows end. "3.12" is a number too, but
 * in place of "3.12e-01" it would spoil the column's range.
 */
function endsEarly({ rows }: Head, cells: string[], last: number): boolean {
  const ending = (row: string[]) =>
    row.slice(last).join("|").replace(/^[+-]?\d+/, "0").replace(/\d/g, "0").replace("-", "+");
  const [usual, ...others] = new Set(rows.slice(0, -1).map(ending));
  // Keysight oscilloscopes end with a time that has no samples.
  const timeOnly = usual !== "0" && cells.filter(Boolean).length === 1;
  return rows.length > 10 && others.length === 0 && !timeOnly && usual !== ending(cells) &&
    usual.startsWith(ending(cells));
}

/** Returns the number of rows, and the last line's number where no line break ends it. */
export async function readRows(
  file: CaptureFile,
  head: Head,
  groups: readonly Group[],
  listener: RowListener,
): Promise<{ rows: number; unendedLine?: number }> {
  const readers = groups.map((group) => groupReader(file, head, group, listener));
  const width = 1 + Math.max(groups[0].time.column ?? 0, groups[0].channels.at(-1)!.index);
  const widest = head.rows.length > 2
    ? Math.max(...head.rows.slice(0, 2).map((r) => r.length))
    : Infinity;
  const known = Math.max(widest, ...head.headings.slice(-2).map((cells) => cells.length));
  let rows = 0;
  let unendedLine;
  for await (const { lines, number, unended } of linesOf(file)) {
    for (let index = Math.max(0, head.firstLine - number); index < lines.length; index++) {
      if (!isRow(lines[index])) continue;
      const line = number + index;
      const cells = splitCells(lines[index], head.dialect.separator);
      if (cells.length < width || cells.length > known && cells.slice(known).some(Boolean)) {
        const hint = cells.length < width ? "\nIs the file cut off?" : "";
        throw file.refuse(
          `line ${line} should have ${width} columns, and has ${cells.length}${hint}`,
        );
      }
      if (unended && endsEarly(head, cells, width - 1)) {
        throw file.refuse(`it is cut off inside line ${line}`);
      }
      for (const read of readers) read(cells, rows, line);
      rows++;
      if (unended) unendedLine = line;
    }
  }
  return { rows, unendedLine };
}
