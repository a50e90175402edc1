// CSV from logic analysers, oscilloscopes and simulators. It is read twice: see survey.ts.
import { decimalTicksPerSecond } from "../../waveform/trace.ts";
import { AnalogLine } from "../analog_line.ts";
import { choose } from "../choose.ts";
import { greatestCommonDivisor, LastWins, type Reader, type ReadRequest } from "../reader.ts";
import { Comparator } from "../threshold.ts";
import { bitAt } from "./buses.ts";
import { readHead } from "./head.ts";
import { statedRate } from "./headings.ts";
import { layoutOf } from "./layout.ts";
import { readRows, type Sample } from "./rows.ts";
import { type Line, numberOf, survey } from "./survey.ts";

const LOGIC = { low: 0.5, high: 0.5 };

/** Turns one line's cells into levels. */
class LineReader {
  readonly #sink: LastWins;
  readonly #comparator: AnalogLine | Comparator;
  /** The first row of a peak-detect pair. */
  #half: { time: number; value: number } | undefined;

  constructor(readonly line: Line, ticksPerSecond: number, readonly request: ReadRequest) {
    const { name, thresholds } = line;
    this.#sink = new LastWins(request.sinkFor(name, ticksPerSecond, thresholds));
    this.#comparator = thresholds
      ? new AnalogLine(name, thresholds, this.#sink)
      : new Comparator(LOGIC, this.#sink);
  }

  sample(time: number, sample: Sample): void {
    const { place, column } = this.line, half = this.#half;
    const value = place === undefined ? numberOf(sample) : bitAt(String(sample), place);
    if (!column.envelope) return this.#comparator.sample(time, value);
    // A pair that holds an edge has its middle between the thresholds, and so changes nothing.
    if (half) this.#comparator.sample(half.time, (half.value + value) / 2);
    this.#half = half ? undefined : { time, value };
  }

  finish(everySample: boolean): void {
    const { name, column } = this.line, { note } = this.request;
    this.#sink.flush();
    if (column.envelope) {
      note(`${name} is peak detect: each minimum and maximum count as one sample.`);
    }
    if (column.bus?.guessed) note(`${column.name} names no radix, and is read as hexadecimal.`);
    if (this.#comparator instanceof AnalogLine) this.#comparator.doubts(everySample).forEach(note);
  }
}

export const readCsv: Reader = async (file, request) => {
  const head = await readHead(file);
  const groups = layoutOf(file, head, request);
  const { times, lines, everySample, analogStep } = await survey(file, head, groups, request);
  // Counting in samples is exact where a sample lasts no round time.
  const [{ time: { column, perSecond, sampleRate = statedRate(head) } }] = groups;
  const inSamples = column === undefined || !Number.isInteger(Math.log10(perSecond)) &&
      head.rows.every((row) => /^\d*$/.test(row[column] ?? ""));
  const ticksPerSecond = inSamples
    ? perSecond
    : decimalTicksPerSecond(Math.max(-times.min, times.max));
  const ticks = (seconds: number) => Math.round(seconds * ticksPerSecond);

  const readers = choose(file, lines, request.channels)
    .map((line) => new LineReader(line, ticksPerSecond, request));
  let now = 0;
  let grid = 0;
  const start = ticks(times.min);
  await readRows(file, head, groups, {
    time(seconds) {
      now = ticks(seconds);
      grid = greatestCommonDivisor(now - start, grid);
    },
    samples: new Map(
      Map.groupBy(readers, ({ line }) => line.column).entries().map(([column, readers]) => [
        column,
        (sample) => {
          for (const reader of readers) reader.sample(now, sample);
        },
      ]),
    ),
  });
  for (const reader of readers) reader.finish(everySample);
  // A logic analyser may write only the changes, so its step is the grid that they all lie on.
  const step = (analogStep ? ticks(analogStep) : grid) || 1;
  const timeBase = groups.slice(0, 4).map(({ time }) => time.source).join("; ");
  return { ticksPerSecond, start, end: ticks(times.max), step, sampleRate, timeBase };
};
