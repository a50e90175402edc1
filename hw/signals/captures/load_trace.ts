import { UsageError } from "../../../base/errors.ts";
import type { Level, LevelSink, Trace, TraceChannel } from "../waveform/trace.ts";
import { type CaptureOptions, streamCapture } from "./stream_capture.ts";

/** A trace is held in memory, unlike an analysis. */
const CHANGE_LIMIT = 5e6;

class Recorder implements LevelSink {
  readonly #edges: number[] = [];
  readonly #unknown = [{ from: -Infinity, to: Infinity }];
  #initial = false;
  #known: Level;
  #level: Level;

  constructor(
    readonly name: string,
    readonly ticksPerSecond: number,
    readonly onChange: () => void,
  ) {}

  change(ticks: number, level: Level): void {
    if (level === this.#level) return;
    this.onChange();
    const time = ticks / this.ticksPerSecond;
    if (level === undefined) this.#unknown.push({ from: time, to: Infinity });
    else {
      if (this.#level === undefined) this.#unknown.at(-1)!.to = time;
      if (this.#known === undefined) this.#initial = level;
      else if (level !== this.#known) this.#edges.push(time);
      this.#known = level;
    }
    this.#level = level;
  }

  channel(start: number): TraceChannel {
    const unknown = this.#unknown.filter(({ to }) => to > start)
      .map(({ from, to }) => ({ from: Math.max(from, start), to }));
    const channel = { name: this.name, initial: this.#initial, edges: this.#edges };
    return unknown.length > 0 ? { ...channel, unknown } : channel;
  }
}

export async function loadTrace(path: string | URL, options: CaptureOptions): Promise<Trace> {
  const recorders: Recorder[] = [];
  let changes = 0;
  const count = () => {
    if (++changes <= CHANGE_LIMIT) return;
    throw new UsageError(
      `Cannot load ${path} as a trace: it has more than the limit of ${CHANGE_LIMIT / 1e6} ` +
        "million edges\nChoose fewer channels. Analysis alone has no such limit.",
    );
  };
  const { ticksPerSecond, ...ticks } = await streamCapture(path, options, (name, rate) => {
    recorders.push(new Recorder(name, rate, count));
    return recorders.at(-1)!;
  });
  const start = ticks.start / ticksPerSecond;
  return {
    clock: "capture",
    resolution: ticks.step / ticksPerSecond,
    start,
    end: ticks.end / ticksPerSecond,
    channels: recorders.map((recorder) => recorder.channel(start)),
  };
}
