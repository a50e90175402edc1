// What every format's reader is given, and gives back.
import type { UsageError } from "../../../base/errors.ts";
import { withPrefix } from "../../../base/format.ts";
import { excerpt } from "../../../base/text.ts";
import type { LevelSink } from "../waveform/trace.ts";
import type { CaptureFile } from "./capture_file.ts";
import type { ChosenThresholds } from "./threshold.ts";

/** The kinds of capture file. Gzip around one does not change its kind. */
export type CaptureFormat = "sigrok" | "dsview" | "saleae" | "vcd" | "fst" | "csv";

export interface ReadRequest {
  /** The names that the user asked for; none for every one-bit and analog channel. */
  readonly channels: readonly string[];
  readonly sampleRate?: number;
  readonly thresholds?: ChosenThresholds;
  /** Called once for each chosen channel, in order. `thresholds` marks an analog one. */
  sinkFor(name: string, ticksPerSecond: number, thresholds?: ChosenThresholds): LevelSink;
  /** Takes what the user should know about how the file was read. */
  note(text: string): void;
}

/** The recording's extent and its smallest step, in ticks. */
export interface Extent {
  readonly ticksPerSecond: number;
  readonly start: number;
  readonly end: number;
  readonly step: number;
  /** The instrument's, in hertz, where the file or the user states it. */
  readonly sampleRate?: number;
  /** Where the times come from, as in "the file's timescale". */
  readonly timeBase: string;
}

export type Reader = (file: CaptureFile, request: ReadRequest) => Promise<Extent>;

export function missingTimeBase(file: CaptureFile, why: string): UsageError {
  return file.refuse(
    `${why}\nGive the rate with --sample-rate, such as --sample-rate 24M (sampleRate in a script).`,
  );
}

/** The user's rate, or else the file's. */
export function chooseRate(request: ReadRequest, stated: number | undefined): number | undefined {
  const { sampleRate = stated } = request;
  if (stated !== undefined && sampleRate !== stated) {
    request.note(`The given sample rate replaces the file's ${+stated.toPrecision(9)} Hz.`);
  }
  return sampleRate;
}

/** How to call a rate that `chooseRate` gave. */
export function describeRate(request: ReadRequest, rate: number): string {
  return `the ${request.sampleRate ? "given" : "file's"} sample rate, ${withPrefix(rate, "Hz", 7)}`;
}

/** The extent of `count` samples from time 0, at a rate that `chooseRate` gave. */
export function sampledAt(request: ReadRequest, sampleRate: number, count: number): Extent {
  const timeBase = describeRate(request, sampleRate);
  return { ticksPerSecond: sampleRate, start: 0, end: count, step: 1, sampleRate, timeBase };
}

/** For the grid that a file's times lie on. */
export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

export function noteUnusedRate(request: ReadRequest): void {
  if (request.sampleRate) request.note("The given sample rate is not used: the file has times.");
}

/** A piece of a file, short enough for an error message. */
export function quoted(text: string): string {
  return excerpt(text, 40);
}

/** Passes on the last of several levels at one time. Call `flush` at the end. */
export class LastWins implements LevelSink {
  #time = NaN;
  #level: boolean | undefined;

  constructor(readonly sink: LevelSink) {}

  change(time: number, level: boolean | undefined): void {
    if (time > this.#time) this.flush();
    this.#time = time;
    this.#level = level;
  }

  flush(): void {
    if (!Number.isNaN(this.#time)) this.sink.change(this.#time, this.#level);
  }
}
