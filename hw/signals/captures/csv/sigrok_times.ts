// The times in sigrok's CSV, which are whole numbers that may have been rounded.
import { unitsPerSecond } from "../quantities.ts";
import { chooseRate, describeRate, type ReadRequest } from "../reader.ts";
import { type Head, numbersOf, stepPerRow } from "./columns.ts";
import { statedRate } from "./headings.ts";
import type { TimeBase, TimeColumn } from "./time_base.ts";

/**
 * sigrok counts in the largest unit that is no longer than a sample. Release 0.5 cuts the sample's
 * length to a whole number of them, so at 12 MHz its times grow by 83 ns where 83.33 are due.
 */
function sigrokUnits(times: number[], rate: number): number {
  const perSecond = 1000 ** Math.ceil(Math.log10(rate) / 3 - 1e-9);
  const step = Math.floor(perSecond / rate);
  return times.every((time) => time % step === 0) ? step * rate : perSecond;
}

export function sigrokTimes(
  head: Head,
  request: ReadRequest,
  { column, heading }: TimeColumn,
): TimeBase | undefined {
  const times = numbersOf(head, column);
  if (!times.every(Number.isInteger) || heading.bare !== heading.text) return undefined;
  const counted = (perSecond: number, sampleRate: number) => {
    const source = `column ${column + 1}, counted at ${describeRate(request, sampleRate)}`;
    return { column, perSecond, sampleRate, source };
  };
  const stated = statedRate(head);
  if (stated) {
    const rate = chooseRate(request, stated)!;
    return counted(sigrokUnits(times, stated) * rate / stated, rate);
  }
  const step = stepPerRow(head, column), unit = unitsPerSecond(heading.text);
  if (!step || !unit) return undefined;
  if (request.sampleRate) return counted(step * request.sampleRate, request.sampleRate);
  if (unit % step !== 0) {
    request.note(
      `sigrok may have rounded a sample down to ${step} ${heading.text}. --sample-rate corrects it.`,
    );
  }
}
