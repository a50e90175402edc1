import type { ClockKind } from "../../links/clock.ts";

/** High, low, or `undefined` for unknown: a simulator's `x` or `z`. */
export type Level = boolean | undefined;

/** Takes one line's levels in order of time. A level may repeat. */
export interface LevelSink {
  change(time: number, level: Level): void;
}

/** A stretch of a trace, in seconds on the trace's clock. */
export interface Span {
  /** When it began. */
  readonly start: number;
  /** When it was over. */
  readonly end: number;
}

/** One line of a trace. */
export interface TraceChannel {
  /** The file's name for it, or on a board its pin's. */
  readonly name: string;
  /** The level at the trace's start. */
  readonly initial: boolean;
  /** The times at which the level flips, in seconds and in order. */
  readonly edges: readonly number[];
  /** When a file gave no known level, in order. `to` is Infinity where none followed. */
  readonly unknown?: readonly { readonly from: number; readonly to: number }[];
}

/** What some lines did from `start` to `end`, in seconds on one clock. */
export interface Trace {
  /** "capture" is the clock of the instrument that wrote a file. */
  readonly clock: ClockKind | "capture";
  /** The smallest step between two times, in seconds. */
  readonly resolution: number;
  /** When the recording began. */
  readonly start: number;
  /** When it ended. */
  readonly end: number;
  /** In the order asked for, or else in the file's. */
  readonly channels: readonly TraceChannel[];
  /** What could make a file's edges wrong. Absent where there is nothing to say. */
  readonly notes?: readonly string[];
}

/** Feeds a sink a channel's level at `start`, then each change. */
export function replay(channel: TraceChannel, start: number, sink: LevelSink): void {
  const { edges, unknown = [] } = channel;
  let level = channel.initial;
  let next = 0;
  if (!(unknown[0]?.from <= start)) sink.change(start, level);
  for (const { from, to } of unknown) {
    while (edges[next] < from) sink.change(edges[next++], level = !level);
    sink.change(from, undefined);
    for (; edges[next] <= to; next++) level = !level;
    if (to < Infinity) sink.change(to, level);
  }
  while (next < edges.length) sink.change(edges[next++], level = !level);
}

/** The finest decimal tick in which times up to `seconds` are whole, free of binary residue. */
export function decimalTicksPerSecond(seconds: number): number {
  return 10 ** Math.min(15, 14 - Math.ceil(Math.log10(seconds)));
}
