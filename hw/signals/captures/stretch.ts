// The part of a recording between two times.
import { UsageError } from "../../../base/errors.ts";
import { withPrefix } from "../../../base/format.ts";
import { type Duration, toSeconds } from "../../../base/units.ts";
import type { Level, LevelSink } from "../waveform/trace.ts";
import type { Extent } from "./reader.ts";

/** A time on a file's own clock, which is negative before an oscilloscope's trigger. */
export function toMoment(time: Duration): number {
  const text = String(time).trim();
  return /^[-−]/.test(text) ? -toSeconds(text.slice(1)) : toSeconds(time);
}

/** Passes on the level at `from`, and the changes up to `to`. */
class Gate implements LevelSink {
  /** The last level before `from`, until it is passed on. */
  #waiting: { level: Level } | undefined;

  constructor(readonly from: number, readonly to: number, readonly sink: LevelSink) {}

  change(time: number, level: Level): void {
    if (time < this.from) this.#waiting = { level };
    else if (time <= this.to) {
      this.flush();
      this.sink.change(time, level);
    }
  }

  flush(): void {
    if (this.#waiting) this.sink.change(this.from, this.#waiting.level);
    this.#waiting = undefined;
  }
}

export class Stretch {
  readonly #from: number;
  readonly #to: number;
  readonly #gates: Gate[] = [];

  constructor({ from, to }: { from?: Duration; to?: Duration }) {
    this.#from = from === undefined ? -Infinity : toMoment(from);
    this.#to = to === undefined ? Infinity : toMoment(to);
    if (this.#from < this.#to) return;
    throw new UsageError(`Cannot read from ${from} to ${to}: the end is not after the start`);
  }

  /** A sink that hands `sink` only what lies in the stretch. */
  gate(sink: LevelSink, ticksPerSecond: number): LevelSink {
    if (this.#from === -Infinity && this.#to === Infinity) return sink;
    const [from, to] = this.#ticks(ticksPerSecond);
    this.#gates.push(new Gate(from, to, sink));
    return this.#gates.at(-1)!;
  }

  /** Ends the reading, and gives the part of the recording that the stretch covers. */
  finish(name: string, whole: Extent): Extent {
    const [from, to] = this.#ticks(whole.ticksPerSecond);
    if (from >= whole.end || to <= whole.start) {
      const [start, end] = [whole.start, whole.end]
        .map((ticks) => withPrefix(ticks / whole.ticksPerSecond, "s", 6));
      throw new UsageError(
        `Cannot read that stretch of ${name}: the recording runs from ${start} to ${end}`,
      );
    }
    for (const gate of this.#gates) gate.flush();
    return { ...whole, start: Math.max(from, whole.start), end: Math.min(to, whole.end) };
  }

  /** The rounding keeps an edge at exactly that time inside. */
  #ticks(ticksPerSecond: number): number[] {
    return [this.#from, this.#to].map((time) => +(time * ticksPerSecond).toPrecision(15));
  }
}
