// What a report keeps for its page to draw. The size of each part is bounded, whatever the run's.
import type { ChannelTiming } from "../../hw/signals/waveform/analyse_trace.ts";
import type { Sketch } from "../../hw/signals/waveform/analyser.ts";
import { type Level, replay, type Trace } from "../../hw/signals/waveform/trace.ts";

/** How many values lay from `from` to `to`. */
export interface Bin {
  /** The lower edge. */
  readonly from: number;
  /** The upper edge. */
  readonly to: number;
  /** It may be 0. */
  readonly count: number;
}

/** Logic levels over a stretch of time, in seconds. */
export interface Timeline {
  /** Where the first column begins. */
  readonly start: number;
  /** Where the last one ends. */
  readonly end: number;
  /** A character for each equal step of time: `0`, `1`, `~` for several edges, `?` for unknown. */
  readonly lanes: readonly { readonly name: string; readonly columns: string }[];
}

/** A picture of one PWM line. */
export interface Waveform {
  /** Its first few periods, timed from the first rising edge. */
  readonly timeline?: Timeline;
  /** The lengths of the carrier's periods, in seconds. */
  readonly periods: readonly Bin[];
}

/** How one measurement was spread over the seeds of a sweep. */
export interface SeedSpread {
  /** The measurement's name. */
  readonly name: string;
  /** Empty for a plain number. */
  readonly unit: string;
  /** The least value, the 5th percentile, the median, the 95th percentile and the greatest. */
  readonly quantiles: readonly [number, number, number, number, number];
  /** Of the finite values. */
  readonly histogram: readonly Bin[];
}

/** The seeds at which a variant failed or could not finish. */
export interface FailedSeeds {
  /** Of all of them. */
  readonly count: number;
  /** The lowest few. */
  readonly first: readonly number[];
  /** Why the very first failed. */
  readonly reason: string;
  /** The command line that runs the very first. */
  readonly reproduce: string;
}

/** What one variant of a sweep found over its seeds. */
export interface SeedResults {
  /** Its parameters, as `name=value`. */
  readonly variant: string;
  /** The pass rate's 95% confidence interval. */
  readonly passInterval: readonly [number, number];
  /** Of the first measurements. */
  readonly spreads: readonly SeedSpread[];
  /** Absent where every seed passed. */
  readonly failures?: FailedSeeds;
}

const COLUMNS = 1000, PERIODS_DRAWN = 4, PERIOD_BINS = 12;
const CLOSE_UP_SECONDS = 0.02;

function columnsOf(changes: Sketch["changes"], start: number, end: number): string {
  let next = 0, level: Level, columns = "";
  while (changes[next]?.time <= start) level = changes[next++].level;
  for (let column = 1; column <= COLUMNS; column++) {
    const until = start + (end - start) * column / COLUMNS;
    let edges = 0;
    for (; changes[next]?.time <= until; level = changes[next++].level) {
      if (level !== undefined && changes[next].level === !level) edges++;
    }
    columns += edges > 1 ? "~" : level === undefined ? "?" : +level;
  }
  return columns;
}

/** A whole trace, and its last moments too where edges are too close to be seen in the whole. */
export function timelinesOf({ start, end, channels }: Trace): Timeline[] {
  const lines = channels.map((channel) => {
    const changes: Sketch["changes"] = [];
    replay(channel, start, { change: (time, level) => changes.push({ time, level }) });
    return { name: channel.name, changes };
  });
  const from = (start: number): Timeline => ({
    start,
    end,
    lanes: lines.map(({ name, changes }) => ({ name, columns: columnsOf(changes, start, end) })),
  });
  const whole = from(start);
  const crowded = whole.lanes.some(({ columns }) => /~|0101/.test(columns.slice(-COLUMNS / 10)));
  const closer = crowded && end - start > 2 * CLOSE_UP_SECONDS;
  return closer ? [whole, from(end - CLOSE_UP_SECONDS)] : [whole];
}

/** Gathers period lengths into at most `most` bins, each with both its edges included. */
export function binPeriods(periods: Sketch["periods"], most: number): Bin[] {
  if (periods.length < 2) {
    return periods.map(({ seconds, count }) => ({ from: seconds, to: seconds, count }));
  }
  const least = periods[0].seconds, span = periods.at(-1)!.seconds - least;
  const gap = periods.slice(1)
    .reduce((gap, { seconds }, i) => Math.min(gap, seconds - periods[i].seconds), span);
  // Sampled periods lie on a grid. Bins of unequally many grid points would show a false comb.
  const points = Math.round(span / gap) + 1, perBin = Math.ceil(points / most);
  const bins = Array.from({ length: Math.ceil(points / perBin) }, (_, bin) => ({
    from: least + bin * perBin * gap,
    to: least + Math.min(span, ((bin + 1) * perBin - 1) * gap),
    count: 0,
  }));
  for (const { seconds, count } of periods) {
    bins[Math.floor(Math.round((seconds - least) / gap) / perBin)].count += count;
  }
  return bins;
}

/** Undefined for a line without a period. */
export function waveformOf(
  { name, frequency }: ChannelTiming,
  sketch: Sketch,
): Waveform | undefined {
  if (!(frequency > 0)) return undefined;
  const periods = binPeriods(sketch.periods, PERIOD_BINS);
  const rise = sketch.changes.find(({ level }, i, all) => level && all[i - 1]?.level === false);
  if (!rise) return { periods };
  const changes = sketch.changes.map(({ time, level }) => ({ time: time - rise.time, level }));
  // The sketch does not tell what follows its last change.
  const end = Math.min(PERIODS_DRAWN / frequency, changes.at(-1)!.time);
  const lanes = [{ name, columns: columnsOf(changes, 0, end) }];
  return { timeline: { start: 0, end, lanes }, periods };
}
