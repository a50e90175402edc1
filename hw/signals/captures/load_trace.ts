import { UsageError } from "../../../base/errors.ts";
import type { Level, LevelSink, Trace, TraceChannel } from "../waveform/trace.ts";
import { type CaptureFacts, type CaptureOptions, streamCapture } from "./stream_capture.ts";
import { describeThresholds, type UsedThresholds } from "./threshold.ts";

export type AnalogChannel = { name: string } & UsedThresholds;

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

/** A file's edges, and what is known about how they were read. */
export async function loadTrace(
  path: string | URL,
  options: CaptureOptions,
  limit = CHANGE_LIMIT,
): Promise<{ trace: Trace; facts: CaptureFacts; analog: AnalogChannel[] }> {
  const recorders: Recorder[] = [], analog: AnalogChannel[] = [];
  let changes = 0;
  const count = () => {
    if (++changes <= limit) return;
    throw new UsageError(
      `Cannot load ${path} as a trace: it has more than the limit of ${limit / 1e6} million ` +
        "edges\nChoose fewer channels, or a stretch with --from and --to.",
    );
  };
  const facts = await streamCapture(path, options, (name, rate, thresholds) => {
    if (thresholds) analog.push({ name, ...describeThresholds(thresholds) });
    recorders.push(new Recorder(name, rate, count));
    return recorders.at(-1)!;
  });
  const [start, end, resolution] = [facts.start, facts.end, facts.step]
    .map((ticks) => ticks / facts.ticksPerSecond);
  const channels = recorders.map((recorder) => recorder.channel(start));
  const trace: Trace = { clock: "capture", resolution, start, end, channels };
  const { notes } = facts;
  return { trace: notes.length > 0 ? { ...trace, notes } : trace, facts, analog };
}
