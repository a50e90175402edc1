// Finds the unit of a CSV file's times, or asks for it.
import type { CaptureFile } from "../capture_file.ts";
import { unitName, unitsPerSecond } from "../quantities.ts";
import {
  chooseRate,
  describeRate,
  missingTimeBase,
  noteUnusedRate,
  quoted,
  type ReadRequest,
} from "../reader.ts";
import { climbs, type Head, numbersOf, stepPerRow } from "./columns.ts";
import { type Heading, statedRate } from "./headings.ts";

export interface TimeBase {
  /** Undefined where the rows are counted. */
  readonly column?: number;
  /** How many of the column's units, or of the rows, make a second. */
  readonly perSecond: number;
  /** Whether the column's times run backwards, and are read with the opposite sign. */
  readonly countsDown?: boolean;
  /** The rate that the times were worked out from, if they were. */
  readonly sampleRate?: number;
  /** How it was found, in words. */
  readonly source: string;
}

export interface TimeColumn {
  readonly column: number;
  readonly heading: Heading;
  /** Whether its heading says that it numbers the samples. */
  readonly index: boolean;
}

export function timeBaseOf(
  file: CaptureFile,
  head: Head,
  request: ReadRequest,
  found: TimeColumn | undefined,
): TimeBase {
  const counted = (whyNeeded: string, step = 1): TimeBase => {
    const sampleRate = chooseRate(request, statedRate(head)), column = found?.column;
    if (!sampleRate) throw missingTimeBase(file, whyNeeded);
    const what = column === undefined ? "the rows" : `column ${column + 1}`;
    const source = `${what}, counted at ${describeRate(request, sampleRate)}`;
    return { column, perSecond: step * sampleRate, sampleRate, source };
  };
  if (!found) return counted("it has no time column and states no sample rate");
  const { column, heading, index } = found, { instrument } = head;
  if (index) return counted("it numbers its samples and states no sample rate");
  const own = instrument.times?.(head, request, found);
  if (own) return own;
  const numbers = numbersOf(head, column);
  const spelled = numbers.filter(Number.isNaN).length * 2 > numbers.length;
  const named = unitsPerSecond(heading.unit) ? heading.unit : undefined;
  const unit = named ?? (heading.bare === heading.text ? instrument.timeUnit : undefined);
  if (!unit && !spelled) {
    if (head.rows.every((row) => /^[+-]?\d*$/.test(row[column] ?? ""))) {
      const step = stepPerRow(head, column);
      if (!step) request.note(`Column ${column + 1} names no unit, and is read as samples.`);
      return counted(`column ${column + 1} counts in whole numbers, and names no unit`, step);
    }
    if (heading.bare !== heading.text) {
      throw file.refuse(`the unit in ${quoted(heading.text)} is not known\nUse s, ms, us or ns.`);
    }
    request.note(`Column ${column + 1} names no unit, and is read as seconds.`);
  }
  noteUnusedRate(request);
  const countsDown = instrument.countsDown && climbs(head, column, -1);
  if (countsDown) {
    request.note(`Column ${column + 1} counts down, so its times are read with the other sign.`);
  }
  const how = spelled
    ? "whose cells spell out their times"
    : !unit
    ? "taken to be in seconds"
    : `in ${unitName(unit)}, ${named ? "by its heading" : `as ${instrument.name} writes them`}`;
  const source = `column ${column + 1}, ${how}`;
  return { column, perSecond: unitsPerSecond(unit ?? "s")!, countsDown, source };
}
