// The first pass over a CSV file: the span of its times, and the lines that its columns hold.
import { withPrefix } from "../../../../base/format.ts";
import type { CaptureFile } from "../capture_file.ts";
import type { Choice } from "../choose.ts";
import type { ReadRequest } from "../reader.ts";
import { type ChosenThresholds, ValueRange } from "../threshold.ts";
import { type Head, repeatsSamples } from "./columns.ts";
import { statedRate, statedRows } from "./headings.ts";
import type { Column, Group } from "./layout.ts";
import { readRows, type Sample } from "./rows.ts";

export interface Line extends Choice {
  readonly column: Column;
  /** For one bit of a bus, its place from the right. */
  readonly place?: number;
  /** Of an analog column, or of a whole bus that is read as a number. */
  readonly thresholds?: ChosenThresholds;
}

/** Two statements of one rate may differ by this share, for rounding. */
const RATES_AGREE = 0.02;

/** A bus's bits as a number; NaN where one is unknown. */
export function numberOf(sample: Sample): number {
  return typeof sample === "number" ? sample : sample.includes("x") ? NaN : parseInt(sample, 2);
}

class ColumnSurvey {
  readonly #range = new ValueRange();
  #logic = true;

  constructor(readonly column: Column) {}

  add(sample: Sample): void {
    const value = numberOf(sample);
    this.#range.add(value);
    if (value && value !== 1) this.#logic = false;
  }

  lines(given: ChosenThresholds | undefined): Line[] {
    const { column } = this, { name, aliases, bus } = column;
    const whole = { name, aliases, column };
    if (this.#logic && !bus?.width) return [whole];
    const analog = { ...whole, thresholds: given ?? this.#range.thresholds() };
    if (!bus) return [analog];
    const length = bus.width ?? this.#range.max.toString(2).length;
    const bits = Array.from({ length }, (_, place) => ({ name: bus.nameOf(place), column, place }));
    const ordered = bits.sort((a, b) =>
      a.name.length - b.name.length || (a.name < b.name ? -1 : 1)
    );
    return [...ordered, { ...analog, onRequest: true }];
  }
}

/**
 * Says where the rate that a file states does not fit its own times. Rows that hold only the
 * changes may lie any number of samples apart, but never less than one.
 */
function compareRates(head: Head, meanStep: number, everySample: boolean, request: ReadRequest) {
  const stated = statedRate(head);
  if (!stated || !(meanStep > 0)) return;
  const samples = meanStep * stated;
  if (samples > 1 - RATES_AGREE && (!everySample || samples < 1 + RATES_AGREE)) return;
  request.note(
    `The file states a sample every ${withPrefix(1 / stated, "s")}, but its rows are ` +
      `${withPrefix(meanStep, "s")} apart. The rows' times are used.`,
  );
}

export async function survey(file: CaptureFile, head: Head, groups: Group[], request: ReadRequest) {
  const times = new ValueRange(), steps = new ValueRange();
  let repeats = 0;
  const columns = groups.flatMap(({ channels }) => channels).map((c) => new ColumnSurvey(c));
  const { rows, unendedLine } = await readRows(file, head, groups, {
    time(seconds, step) {
      times.add(seconds);
      if (step === 0) repeats++;
      else steps.add(step);
    },
    samples: new Map(columns.map((seen) => [seen.column, (sample) => seen.add(sample)])),
  });
  const stated = (statedRows(head) ?? 0) - head.untimedLines.length;
  if (rows < stated && unendedLine) {
    throw file.refuse(`it is cut off at line ${unendedLine}, after ${rows} of its ${stated} rows`);
  }
  if (rows < stated) request.note(`The file announces ${stated} rows, and holds ${rows}.`);
  if (repeats > 0) {
    request.note(
      `${repeats} rows repeat the time above them, and the last of each counts. ` +
        "Were the times rounded?",
    );
  }
  const all = columns.flatMap((seen) => seen.lines(request.thresholds));
  // Some instruments write each line twice: in a bus, and in a column of its own.
  const own = new Set(all.filter(({ place }) => place === undefined).map(({ name }) => name));
  const lines = all.filter(({ name, place }) => place === undefined || !own.has(name));
  const analog = lines.some(({ thresholds, onRequest }) => thresholds && !onRequest);
  const meanStep = (times.max - times.min) / (rows - 1);
  // Rounded times make the steps a little uneven.
  const everySample = steps.max <= 2.01 * steps.min &&
    (analog || repeatsSamples(head, groups[0].time.column));
  if (!groups[0].time.sampleRate) compareRates(head, meanStep, everySample, request);
  const analogStep = everySample ? +meanStep.toPrecision(5) : steps.min;
  return { times, lines, everySample, analogStep: analog && steps.min < Infinity && analogStep };
}
