// Finds the unit of a CSV file's times, or asks for it.
import type { CaptureFile } from "../capture_file.ts";
import { unitsPerSecond } from "../quantities.ts";
import {
  chooseRate,
  missingTimeBase,
  noteUnusedRate,
  quoted,
  type ReadRequest,
} from "../reader.ts";
import { type Head, numbersOf } from "./head.ts";
import { type Heading, statedRate } from "./headings.ts";

export interface TimeBase {
  /** Undefined where the rows are counted. */
  readonly column?: number;
  /** How many of the column's units, or of the rows, make a second. */
  readonly perSecond: number;
}

export interface TimeColumn {
  readonly column: number;
  readonly heading: Heading;
  /** Whether its heading says that it numbers the samples. */
  readonly index: boolean;
}

/**
 * sigrok counts in the largest unit that is no longer than a sample. Release 0.5 cuts the sample's
 * length to a whole number of them, so at 12 MHz its times grow by 83 ns where 83.33 are due.
 */
function sigrokUnits(times: number[], rate: number): number {
  const perSecond = 1000 ** Math.ceil(Math.log10(rate) / 3 - 1e-9);
  const step = Math.floor(perSecond / rate);
  return times.every((time) => time % step === 0) ? step * rate : perSecond;
}

/** The step of a column of whole numbers where each row is a sample, and not only each change. */
function stepPerRow(head: Head, column: number): number | undefined {
  const times = numbersOf(head, column);
  const samples = head.rows.map((row) => row.toSpliced(column, 1).join());
  const step = times[1] - times[0];
  const even = step > 0 && times.every((time, row) => time === times[0] + row * step);
  return even && samples.some((row, index) => row === samples[index - 1]) ? step : undefined;
}

function sigrokTimeBase(head: Head, request: ReadRequest, { column, heading }: TimeColumn) {
  const times = numbersOf(head, column);
  const stated = head.preamble.some((line) => line.includes("libsigrok")) && statedRate(head);
  if (stated) return sigrokUnits(times, stated) * chooseRate(request, stated)! / stated;
  if (!/^(milli|micro|nano|pico)seconds$/.test(heading.text) || !times.every(Number.isInteger)) {
    return undefined;
  }
  const step = stepPerRow(head, column);
  if (step && request.sampleRate) return step * request.sampleRate;
  if (step && unitsPerSecond(heading.text)! % step !== 0) {
    request.note(
      `sigrok may have rounded a sample down to ${step} ${heading.text}. --sample-rate corrects it.`,
    );
  }
}

export function timeBaseOf(
  file: CaptureFile,
  head: Head,
  request: ReadRequest,
  source: TimeColumn | undefined,
): TimeBase {
  const rate = (whyNeeded: string) => {
    const perSecond = chooseRate(request, statedRate(head));
    if (!perSecond) throw missingTimeBase(file, whyNeeded);
    return perSecond;
  };
  if (!source) return { perSecond: rate("it has no time column and states no sample rate") };
  const { column, heading, index } = source;
  if (index) return { column, perSecond: rate("it numbers its samples and states no sample rate") };
  const sigrok = sigrokTimeBase(head, request, source);
  if (sigrok) return { column, perSecond: sigrok };
  const perSecond = unitsPerSecond(heading.unit);
  const numbers = numbersOf(head, column);
  const spelled = numbers.filter(Number.isNaN).length * 2 > numbers.length;
  if (!perSecond && !spelled) {
    if (head.rows.every((row) => /^[+-]?\d*$/.test(row[column] ?? ""))) {
      const step = stepPerRow(head, column);
      if (!step) request.note(`Column ${column + 1} names no unit, and is read as samples.`);
      const why = `column ${column + 1} counts in whole numbers, and names no unit`;
      return { column, perSecond: (step ?? 1) * rate(why) };
    }
    if (heading.bare !== heading.text) {
      throw file.refuse(`the unit in ${quoted(heading.text)} is not known\nUse s, ms, us or ns.`);
    }
    request.note(`Column ${column + 1} names no unit, and is read as seconds.`);
  }
  noteUnusedRate(request);
  return { column, perSecond: perSecond ?? 1 };
}
