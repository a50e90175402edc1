import type { ClockKind } from "../links/clock.ts";

/** One line of a trace. */
export interface TraceChannel {
  readonly name: string;
  /** The level at the trace's start. */
  readonly initial: boolean;
  /** The times at which the level flips, in seconds and in order. */
  readonly edges: readonly number[];
}

/** What some lines did from `start` to `end`, in seconds on one clock. */
export interface Trace {
  /** "capture" is the clock of the instrument that wrote a file. */
  readonly clock: ClockKind | "capture";
  /** The smallest step between two times, in seconds. */
  readonly resolution: number;
  readonly start: number;
  readonly end: number;
  readonly channels: readonly TraceChannel[];
}
export { toVcd } from "./to_vcd.ts";
