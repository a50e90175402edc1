// How a CSV file writes its cells: the separator, quotes and numbers.
import { unitsPerSecond } from "../quantities.ts";

/** " " stands for any run of spaces. */
export type Separator = "\t" | ";" | "|" | "," | " ";

export interface Dialect {
  readonly separator: Separator;
  readonly decimalComma: boolean;
}

/** The cells of a line, without their quotes or the space around them. */
export function splitCells(line: string, separator: Separator): string[] {
  if (separator === " ") return line.trim().split(/\s+/);
  const cells = line.includes('"') ? splitQuoted(line, separator) : line.split(separator);
  for (let index = 0; index < cells.length; index++) cells[index] = cells[index].trim();
  return cells;
}

function splitQuoted(line: string, separator: Separator): string[] {
  const cells = [""];
  // Every second part lies between quotes, and an empty part between two of them is a quote itself.
  const parts = line.split('"');
  for (const [index, part] of parts.entries()) {
    const outside = index % 2 === 0;
    const doubled = outside && part === "" && index > 0 && index < parts.length - 1;
    const [first, ...others] = doubled ? ['"'] : outside ? part.split(separator) : [part];
    cells[cells.length - 1] += first;
    for (const other of others) cells.push(other);
  }
  return cells;
}

function separatorOf(rows: readonly string[]): Separator {
  const inMost = (separator: Separator) =>
    rows.filter((row) => splitCells(row, separator).length > 1).length * 2 > rows.length;
  const found = (["\t", ";", "|", ",", " "] as const).find(inMost) ?? ",";
  // The commas are decimal ones where spaces part the numbers, or a lone one is like "3,04".
  const words = rows.flatMap((row) => splitCells(row, " "));
  if (found !== "," || !words.every((word) => /^[+-]?\d+(,\d+)?(e[+-]?\d+)?$/i.test(word))) {
    return found;
  }
  return inMost(" ") ? " " : words.some((word) => /,0\d/.test(word)) ? ";" : ",";
}

/** Judges by some rows of data. */
export function dialectOf(rows: readonly string[]): Dialect {
  const separator = separatorOf(rows);
  const cells = rows.flatMap((row) => splitCells(row, separator));
  const seen = (pattern: RegExp) => cells.some((cell) => pattern.test(cell));
  // "1,234" could be either, so it decides only where no cell has a point.
  const decimalComma = seen(/^[+-]?(0,\d|[\d.]+,(\d{1,2}|\d{4,})(?![\d,.]))/) ||
    seen(/^[+-]?\d+,\d/) && !seen(/\d\.\d/);
  return { separator, decimalComma };
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Rewrites a number as JavaScript reads it: no digit groups, and a decimal point. */
function normalised(cell: string, { decimalComma }: Dialect): string {
  const text = cell.replace(/(?<=\d)[\s'’](?=\d)/g, "").replace(/^[−–]/, "-");
  const grouped = decimalComma
    ? /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,|$)/
    : /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.|$)/;
  return (grouped.test(text) ? text.replaceAll(decimalComma ? "." : ",", "") : text)
    .replace(",", ".");
}

/** Undefined for what is no number. */
export function parseNumber(cell: string, dialect: Dialect): number | undefined {
  if (cell.length > 64) return undefined;
  const text = !dialect.decimalComma && NUMBER.test(cell) ? cell : normalised(cell, dialect);
  return NUMBER.test(text) ? +text : undefined;
}

const WORDS: [RegExp, number][] = [
  [/^(true|high|h)$/i, 1],
  [/^(false|low|l)$/i, 0],
  [/^(x|z|u|-?nan|#?n\/a)$/i, NaN],
  [/^\+?(∞|inf|infinity)$/i, Infinity],
  [/^-(∞|inf|infinity)$/i, -Infinity],
];

/** A sample: NaN where it is unknown, infinite where over range, undefined where it is none. */
export function parseValue(cell: string, dialect: Dialect): number | undefined {
  if (cell === "0") return 0;
  if (cell === "1") return 1;
  const number = parseNumber(cell, dialect);
  // SCPI instruments write 9.9E37 for a sample that is over range.
  if (number !== undefined) return Math.abs(number) >= 9.9e37 ? number * Infinity : number;
  const [, digits, prefix] = /^(.{0,63}\d) ?([mµμu]?)V$/.exec(cell) ?? [];
  const volts = digits === undefined ? undefined : parseNumber(digits, dialect);
  if (volts !== undefined) return volts / (prefix === "" ? 1 : prefix === "m" ? 1e3 : 1e6);
  return WORDS.find(([pattern]) => pattern.test(cell))?.[1];
}

const STAMP = /^(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d:\d\d:\d\d)(?:[.,](\d+))? ?(Z|[+-]\d\d:?\d\d)?$/i;

/** Reads one column's times. */
export class TimeParser {
  /** The first whole second of a calendar time, which is taken away to keep nanoseconds exact. */
  #origin: number | undefined;

  /** `perSecond` is the unit of a time that names none. */
  constructor(readonly dialect: Dialect, readonly perSecond = 1) {}

  /** Seconds, or undefined for what is no time. */
  parse(cell: string): number | undefined {
    const number = parseNumber(cell, this.dialect);
    if (number === undefined) return cell.length > 64 ? undefined : this.#parseSpelled(cell);
    const epoch = number > 1e9 && /^(\d+)(?:[.,](\d+))?$/.exec(cell);
    if (epoch && this.perSecond === 1) return this.#sinceOrigin(+epoch[1], epoch[2]);
    return Math.abs(number) < 1e30 ? number / this.perSecond : undefined;
  }

  #parseSpelled(cell: string): number | undefined {
    const [, date = "1970-01-01", clock, fraction, zone = "Z"] = STAMP.exec(cell) ?? [];
    if (clock) {
      const whole = Date.parse(`${date}T${clock}${zone.toUpperCase()}`) / 1000;
      return Number.isNaN(whole) ? undefined : this.#sinceOrigin(whole, fraction);
    }
    const [, digits = "", unit = ""] = /^(.*\d)\s*([a-zµμ]+)$/i.exec(cell) ?? [];
    const [number, perSecond] = [parseNumber(digits, this.dialect), unitsPerSecond(unit)];
    return number !== undefined && Math.abs(number) < 1e30 && perSecond
      ? number / perSecond
      : undefined;
  }

  #sinceOrigin(whole: number, fraction = "0"): number {
    return whole - (this.#origin ??= whole) + Number(`0.${fraction}`);
  }
}
