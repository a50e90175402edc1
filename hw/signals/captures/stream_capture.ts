// Streams a capture's levels to whoever wants them, whatever its format.
import { UsageError } from "../../../base/errors.ts";
import { type Duration, toSampleRate } from "../../../base/units.ts";
import { CaptureFile, type Watching } from "./capture_file.ts";
import { formatOf, FORMATS } from "./formats.ts";
import type { CaptureFormat, Extent, ReadRequest } from "./reader.ts";
import { exportedFiles } from "./saleae/folder.ts";
import { Stretch } from "./stretch.ts";
import type { ChosenThresholds } from "./threshold.ts";

/** How to read a capture file. */
export interface CaptureOptions extends Watching {
  /** One name or several; by default every one-bit channel, and every analog one but VCD's reals. */
  readonly channel?: string | readonly string[];
  /** In hertz, or like "24M": for a file that has no time base, or states a wrong rate. */
  readonly sampleRate?: number | string;
  /** For analog channels: one level, or the low and the high one. By default at 40% and 60%. */
  readonly threshold?: number | readonly [number, number];
  /** Leaves out what comes before this time on the file's own clock, which may be negative. */
  readonly from?: Duration;
  /** Leaves out what comes after this time. */
  readonly to?: Duration;
}

/** What a pass over a capture found out, besides its levels. */
export interface CaptureFacts extends Extent {
  readonly format: CaptureFormat;
  readonly notes: string[];
}

function thresholdsOf(threshold: CaptureOptions["threshold"]): ChosenThresholds | undefined {
  if (threshold === undefined) return undefined;
  const [low, high = low, ...more] = [threshold].flat();
  if (Number.isFinite(low) && Number.isFinite(high) && low <= high && more.length === 0) {
    return { low, high, from: "given" };
  }
  throw new UsageError(
    `Cannot use ${threshold} as a threshold\nGive one level, or a low one and a high one.`,
  );
}

async function read(path: string | URL, request: ReadRequest, watching: Watching) {
  const exported = exportedFiles(path);
  if (exported.length > 0) {
    const { readSaleaeFiles } = await import("./saleae/read_saleae.ts");
    using opened = new DisposableStack();
    const files = exported.map((file) => opened.use(CaptureFile.open(file, watching)));
    return { format: "saleae" as const, whole: await readSaleaeFiles(files, request) };
  }
  using file = CaptureFile.open(path, watching);
  const format = await formatOf(file);
  return { format, whole: await (await FORMATS[format].load())(file, request) };
}

export async function streamCapture(
  path: string | URL,
  options: CaptureOptions,
  sinkFor: ReadRequest["sinkFor"],
): Promise<CaptureFacts> {
  const notes = new Set<string>();
  const { channel = [], sampleRate, threshold } = options;
  const stretch = new Stretch(options);
  const request: ReadRequest = {
    channels: [channel].flat().map(String),
    sampleRate: sampleRate === undefined ? undefined : toSampleRate(sampleRate),
    thresholds: thresholdsOf(threshold),
    sinkFor: (name, rate, thresholds) => stretch.gate(sinkFor(name, rate, thresholds), rate),
    note: (text) => void notes.add(text),
  };
  const { format, whole } = await read(path, request, options);
  return { ...stretch.finish(String(path), whole), format, notes: [...notes] };
}
