// CSV from logic analysers and oscilloscopes. A first pass finds each column's range.
import { decimalTicksPerSecond } from "../../waveform/trace.ts";
import type { CaptureFile } from "../capture_file.ts";
import { type Choice, choose } from "../choose.ts";
import { LastWins, type Reader, type ReadRequest } from "../reader.ts";
import { Comparator, type Thresholds, ValueRange } from "../threshold.ts";
import { type Head, readHead } from "./head.ts";
import { statedRows } from "./headings.ts";
import { type Column, type Group, layoutOf } from "./layout.ts";
import { readRows } from "./rows.ts";

interface Line extends Choice {
  readonly column: Column;
  /** The worth of its bit in a packed column. */
  readonly weight?: number;
  /** Of an analog column. */
  readonly thresholds?: Thresholds;
}

const LOGIC: Thresholds = { low: 0.5, high: 0.5 };

function linesOf(column: Column, range: ValueRange, logic: boolean, given?: Thresholds): Line[] {
  const { name, aliases, packed } = column;
  if (logic) return [{ name, aliases, column }];
  if (packed === undefined) {
    return [{ name, aliases, column, thresholds: given ?? range.thresholds() }];
  }
  return Array.from(
    range.max.toString(2),
    (_, bit) => ({ name: `${name}[${bit}]`, column, weight: 2 ** bit }),
  );
}

async function survey(file: CaptureFile, head: Head, groups: Group[], request: ReadRequest) {
  const times = new ValueRange();
  let leastStep = Infinity;
  let repeats = 0;
  const columns = groups.flatMap(({ channels }) => channels)
    .map((column) => ({ column, range: new ValueRange(), logic: true }));
  const { rows, unendedLine } = await readRows(file, head, groups, {
    time(seconds, step) {
      times.add(seconds);
      if (step === 0) repeats++;
      else if (step < leastStep) leastStep = step;
    },
    samples: new Map(columns.map((seen) => [seen.column, (value) => {
      seen.range.add(value);
      if (value && value !== 1) seen.logic = false;
    }])),
  });
  const stated = statedRows(head) ?? 0;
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
  const lines = columns.flatMap(({ column, range, logic }) =>
    linesOf(column, range, logic, request.thresholds)
  );
  return { times, leastStep, lines };
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

export const readCsv: Reader = async (file, request) => {
  const head = await readHead(file);
  const groups = layoutOf(file, head, request);
  const { times, leastStep, lines } = await survey(file, head, groups, request);
  // Counting in samples is exact where a sample lasts no round time.
  const [{ time: { column, perSecond } }] = groups;
  const inSamples = column === undefined || !Number.isInteger(Math.log10(perSecond)) &&
      head.rows.every((row) => /^\d*$/.test(row[column] ?? ""));
  const ticksPerSecond = inSamples
    ? perSecond
    : decimalTicksPerSecond(Math.max(-times.min, times.max));
  const ticks = (seconds: number) => Math.round(seconds * ticksPerSecond);

  const chosen = choose(file, lines, request.channels).map((line) => {
    const sink = new LastWins(request.sinkFor(line.name, ticksPerSecond, line.thresholds));
    return { ...line, sink, comparator: new Comparator(line.thresholds ?? LOGIC, sink) };
  });
  let now = 0;
  let grid = 0;
  const start = ticks(times.min);
  await readRows(file, head, groups, {
    time(seconds) {
      now = ticks(seconds);
      grid = greatestCommonDivisor(now - start, grid);
    },
    samples: new Map(
      Map.groupBy(chosen, ({ column }) => column).entries().map((
        [column, lines],
      ) => [column, (value) => {
        for (const { weight, comparator } of lines) {
          comparator.sample(now, weight ? Math.floor(value / weight) % 2 : value);
        }
      }]),
    ),
  });
  for (const { name, sink, comparator } of chosen) {
    sink.flush();
    comparator.review(name, request.note);
  }
  // A logic analyser may write only the changes, so its step is the grid that they all lie on.
  const sampled = lines.some(({ thresholds }) => thresholds) && leastStep < Infinity;
  const step = (sampled ? ticks(leastStep) : grid) || 1;
  return { ticksPerSecond, start, end: ticks(times.max), step };
};
