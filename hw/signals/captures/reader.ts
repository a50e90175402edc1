// What every format's reader is given, and gives back.
import type { UsageError } from "../../../base/errors.ts";
import { excerpt } from "../../../base/text.ts";
import type { LevelSink } from "../waveform/trace.ts";
import type { CaptureFile } from "./capture_file.ts";
import type { Thresholds } from "./threshold.ts";

export type CaptureFormat = "sigrok" | "vcd" | "csv";

export interface ReadRequest {
  /** The names that the user asked for; none for every one-bit and analog channel. */
  readonly channels: readonly string[];
  readonly sampleRate?: number;
  readonly thresholds?: Thresholds;
  /** Called once for each chosen channel, in order. `thresholds` marks an analog one. */
  sinkFor(name: string, ticksPerSecond: number, thresholds?: Thresholds): LevelSink;
  /** Takes what the user should know about how the file was read. */
  note(text: string): void;
}

/** The recording's extent and its smallest step, in ticks. */
export interface Extent {
  readonly ticksPerSecond: number;
  readonly start: number;
  readonly end: number;
  readonly step: number;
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
