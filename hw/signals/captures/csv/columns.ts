// The start of a CSV file, and what its columns hold there.
import { type Dialect, parseNumber, TimeParser } from "./cells.ts";
import type { Instrument } from "./instruments.ts";

export interface Head {
  readonly instrument: Instrument;
  readonly dialect: Dialect;
  /** Every line above the data, comments too. */
  readonly preamble: readonly string[];
  /** The cells of those lines that are no comments. */
  readonly headings: readonly string[][];
  /** The number of the first line of data. */
  readonly firstLine: number;
  /** The numbers of the lines just above it that have samples, but no time. */
  readonly untimedLines: readonly number[];
  /** The first rows of data. */
  readonly rows: readonly string[][];
  /** The columns that hold times or samples. */
  readonly columns: readonly number[];
}

/** A column's filled cells. */
export function cellsOf({ rows }: Head, column: number): string[] {
  return rows.map((row) => row[column]).filter(Boolean);
}

/** A column's filled cells; NaN for each that is no plain number. */
export function numbersOf(head: Head, column: number): number[] {
  return cellsOf(head, column).map((cell) => parseNumber(cell, head.dialect) ?? NaN);
}

/**
 * Whether a column climbs as times do, or with a `direction` of -1 falls so. A few rows may be out
 * of order, to be refused by line.
 */
export function climbs({ rows, dialect }: Head, column: number, direction = 1): boolean {
  const parser = new TimeParser(dialect);
  const times = rows.flatMap((row) => parser.parse(row[column] ?? "") ?? []);
  const steps = times.slice(1).map((time, i) => Math.sign(time - times[i]) * direction);
  const count = (sign: number) => steps.filter((step) => step === sign).length;
  return times.some((time) => time !== 0 && time !== 1) && count(1) * 2 > steps.length &&
    count(-1) * 10 <= steps.length;
}

/** Whether a row differs from the one above in its time alone, as none does in a list of changes. */
export function repeatsSamples({ rows }: Head, timeColumn = Infinity): boolean {
  const samples = rows.map((row) => row.toSpliced(timeColumn, 1).join());
  return samples.some((row, index) => row === samples[index - 1]);
}

/** The step of a column of whole numbers where each row is a sample, and not only each change. */
export function stepPerRow(head: Head, column: number): number | undefined {
  const times = numbersOf(head, column);
  const step = times[1] - times[0];
  const even = step > 0 && times.every((time, row) => time === times[0] + row * step);
  return even && repeatsSamples(head, column) ? step : undefined;
}
