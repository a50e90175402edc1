// Turns what our firmware's PWM meter sends (hw/firmware/meter.h) into a line's figures.
import { fromGroups } from "../firmata/protocol.ts";
import { PwmAnalyser, type PwmTiming, type Sketch } from "../signals/waveform/analyser.ts";
import type { Spread } from "../signals/waveform/running_stats.ts";
import { CPU_HZ } from "../uno_clock.ts";

/** The groups of seven bits in each number, and the most edges that the meter lists. */
export const GROUPS = 5, FIRST_EDGES = 36;
/** As the analyser of traces has them. */
const PAUSE_FACTOR = 1.75, CUT_SHORT_FACTOR = 0.6, NARROW_FACTOR = 0.1;

/** The fields of the firmware's `struct tally`, in order. */
const TALLY = [
  ...["firstEdge", "firstRise", "lastRise", "lastFall", "carrierPeriods", "carrierHighs"],
  ...["shortest", "longest", "largestStep", "squaresLow", "squaresHigh"],
  ...["narrowestHigh", "narrowestHighEnd", "widestHigh", "narrowestLow", "narrowestLowEnd"],
  ...["cutShort", "narrowPulses", "pauses", "pauseTotal", "pauseHighs"],
  ...["widestPauseHigh", "longestPause", "longestPauseEnd"],
] as const;
type Tally = Record<typeof TALLY[number], number>;

/** A run of the meter that lasted so many `cycles`. */
export interface Reading {
  readonly cycles: number;
  readonly startedHigh: boolean;
  /** Of the edges that are listed; for a tally, of those up to the first rise. */
  readonly edges: number;
  readonly numbers: readonly number[];
}

/** The reading in a reply that says "done". */
export function toReading([, high, edges, ...groups]: number[], cycles: number): Reading {
  const numbers = Array.from(
    { length: Math.floor(groups.length / GROUPS) },
    (_, at) => fromGroups(groups.slice(at * GROUPS, (at + 1) * GROUPS)),
  );
  return { cycles, startedHigh: high === 1, edges, numbers };
}

/** Whether a reply has all of its numbers, which one that lost a byte on the way has not. */
export function isWhole(reply: number[], tallies: boolean): boolean {
  return reply.length === 3 + GROUPS * (tallies ? TALLY.length : reply[2]);
}

/** The firmware's times count up to 0 at the end; this gives cycles since the start. */
function sinceStart(time: number, { cycles }: Reading): number {
  return (time + cycles) % 2 ** 32;
}

function tallyOf({ numbers }: Reading): Tally {
  return Object.fromEntries(TALLY.map((name, at) => [name, numbers[at]])) as Tally;
}

/** Whether a reading's numbers can all be true. A byte that was changed on the way may show here. */
export function addsUp(reading: Reading, tallies: boolean): boolean {
  const at = (time: number) => sinceStart(time, reading);
  if (!tallies) return reading.numbers.map(at).every((time, i, all) => !(time < all[i - 1]));
  const { carrierPeriods, shortest, longest, firstRise, lastRise, pauseTotal } = tallyOf(reading);
  const total = at(lastRise) - at(firstRise) - pauseTotal;
  return carrierPeriods === 0 ||
    total >= carrierPeriods * shortest && total <= carrierPeriods * longest;
}

/** The figures of a list of edges. `complete` tells that the list holds all of the run's. */
export function analyseEdges(
  reading: Reading,
  glitchSeconds?: number,
): { timing: PwmTiming; sketch: Sketch; complete: boolean } {
  const analyser = new PwmAnalyser({ ticksPerSecond: CPU_HZ, glitchSeconds });
  const times = reading.numbers.map((time) => sinceStart(time, reading));
  const complete = times.length < FIRST_EDGES;
  [0, ...times].forEach((time, at) =>
    analyser.change(time, reading.startedHigh === (at % 2 === 0))
  );
  const timing = analyser.result(Math.max(complete ? reading.cycles : 0, ...times));
  return { timing, sketch: analyser.sketch(), complete };
}

/** The five widths by which the firmware sorts periods and pulses, from the line's first ones. */
export function widthsFor({ frequency, high }: PwmTiming, glitchSeconds?: number): number[] {
  const usual = 1 / frequency;
  const narrow = [high.median, usual - high.median]
    .map((width) => glitchSeconds ?? NARROW_FACTOR * Math.max(0, width));
  const cycles = (seconds: number) => +(seconds * CPU_HZ).toPrecision(12);
  return [
    Math.round(cycles(usual)),
    Math.floor(cycles(PAUSE_FACTOR * usual)),
    ...[CUT_SHORT_FACTOR * usual, ...narrow].map((seconds) => Math.ceil(cycles(seconds))),
  ].map((width) => Math.min(width, 2 ** 32 - 1));
}

/** The board keeps no list, so a median and a deviation are known only of two adjacent values. */
function spreadOf(min: number, mean: number, max: number, stdev = NaN): Spread {
  const share = mean - min, twoValues = max - min <= 1;
  return {
    min: min / CPU_HZ,
    median: (twoValues ? Math.round(mean) : NaN) / CPU_HZ,
    mean: mean / CPU_HZ,
    max: max / CPU_HZ,
    stdev: (twoValues ? Math.sqrt(share * (1 - share)) : stdev) / CPU_HZ,
  };
}

/**
 * The figures of a tally that was kept with these `widths`; undefined where it has no period of
 * the carrier. What the board cannot know is NaN.
 */
export function analyseTally(
  reading: Reading,
  [usual]: number[],
  countsEveryNarrowPulse: boolean,
): PwmTiming | undefined {
  const tally = tallyOf(reading);
  const { carrierPeriods, carrierHighs, pauses, pauseTotal, pauseHighs, shortest, longest } = tally;
  if (carrierPeriods === 0) return;
  const at = (time: number) => sinceStart(time, reading);
  const periods = carrierPeriods + pauses, span = at(tally.lastRise) - at(tally.firstRise);
  const mean = (span - pauseTotal) / carrierPeriods;
  const squares = tally.squaresLow + tally.squaresHigh * 2 ** 32;
  const rms = Math.sqrt(Math.max(0, squares / carrierPeriods - (mean - usual) ** 2));
  const pauseDuties = pauses > 0 ? pauses * pauseHighs / pauseTotal : 0;
  const [narrowest, narrowestEnd] = tally.narrowestHigh <= tally.narrowestLow
    ? [tally.narrowestHigh, tally.narrowestHighEnd]
    : [tally.narrowestLow, tally.narrowestLowEnd];
  const widestHigh = Math.max(tally.widestHigh, tally.widestPauseHigh);
  const endsLow = at(tally.lastFall) > at(tally.lastRise);
  return {
    periods,
    frequency: CPU_HZ / mean,
    duty: (carrierHighs / mean + pauseDuties) / periods,
    period: pauses > 0
      ? spreadOf(shortest, span / periods, tally.longestPause)
      : spreadOf(shortest, mean, longest, rms),
    high: spreadOf(tally.narrowestHigh, (carrierHighs + pauseHighs) / periods, widestHigh),
    jitter: {
      rms: rms / CPU_HZ,
      peakToPeak: (longest - shortest) / CPU_HZ,
      cycleToCycle: tally.largestStep / CPU_HZ,
      cycleToCycleRms: tally.largestStep === 0 ? 0 : NaN,
    },
    glitches: {
      count: Math.min(tally.narrowPulses, countsEveryNarrowPulse ? Infinity : tally.cutShort),
      narrowest: narrowest / CPU_HZ,
      at: (at(narrowestEnd) - narrowest) / CPU_HZ,
    },
    pauses: {
      count: pauses,
      total: pauseTotal / CPU_HZ,
      longest: tally.longestPause / CPU_HZ,
      at: pauses > 0 ? (at(tally.longestPauseEnd) - tally.longestPause) / CPU_HZ : null,
    },
    quiet: {
      before: at(tally.firstEdge) / CPU_HZ,
      after: Math.max(0, reading.cycles - at(endsLow ? tally.lastFall : tally.lastRise)) / CPU_HZ,
    },
    edges: reading.edges + 2 * periods + Number(endsLow),
    stuck: null,
  };
}
