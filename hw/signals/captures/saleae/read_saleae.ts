// Saleae Logic 2's binary export: one file, or a folder of them with a channel each.
import { basename } from "node:path";
import { decimalTicksPerSecond, type LevelSink } from "../../waveform/trace.ts";
import { AnalogLine } from "../analog_line.ts";
import type { CaptureFile } from "../capture_file.ts";
import { choose } from "../choose.ts";
import {
  type Extent,
  greatestCommonDivisor,
  LastWins,
  noteUnusedRate,
  type Reader,
  type ReadRequest,
} from "../reader.ts";
import { ValueRange } from "../threshold.ts";
import { layoutOf, type Part } from "./layout.ts";

type Ticks = (seconds: number) => number;

const PIECE_BYTES = 2 ** 18;

/** The file holds no name, so its own serves: digital_3.bin is also "Channel 3" and "3". */
function lineOf(file: CaptureFile) {
  const name = basename(file.path).replace(/\.bin$/i, "");
  const [, kind, number] = /^(digital|analog)_(\d+)$/.exec(name) ?? [];
  const aliases = kind ? [`${kind[0]}${number}`, `Channel ${number}`, number] : [];
  return { name, aliases, file, ...layoutOf(file) };
}

/** Whether a gap follows a part, in which the level is unknown. */
function endsInGap(parts: readonly Part[], index: number): boolean {
  return parts[index + 1]?.begin > parts[index].end + 0.5 / (parts[index].sampleRate ?? Infinity);
}

/** Returns the grid that the transitions lie on, in ticks. */
async function readDigital(file: CaptureFile, parts: readonly Part[], ticks: Ticks, to: LevelSink) {
  const sink = new LastWins(to);
  let grid = 0, last = NaN;
  for (const [index, { begin, end, offset, count, initial }] of parts.entries()) {
    let level = Boolean(initial), before = begin, at = offset;
    sink.change(ticks(begin), level);
    for await (const piece of file.pieces(offset, offset + count * 8, PIECE_BYTES)) {
      for (const time of new Float64Array(piece.buffer, 0, piece.length >> 3)) {
        if (!(time >= before && ticks(time) <= ticks(end))) {
          throw file.refuse(`its transition at byte ${at} is out of order, or after its end`);
        }
        const now = ticks(before = time);
        if (grid !== 1 && now > last) grid = greatestCommonDivisor(now - last, grid);
        sink.change(last = now, level = !level);
        at += 8;
      }
    }
    if (endsInGap(parts, index)) sink.change(ticks(end), undefined);
  }
  sink.flush();
  return grid;
}

async function readAnalog(
  file: CaptureFile,
  parts: readonly Part[],
  take: (seconds: number, volts: number) => void,
): Promise<void> {
  for (const [index, { begin, end, offset, count, sampleRate }] of parts.entries()) {
    let sample = 0;
    for await (const piece of file.pieces(offset, offset + count * 4, PIECE_BYTES)) {
      const samples = new Float32Array(piece.buffer, 0, piece.length >> 2);
      for (let at = 0; at < samples.length; at++) take(begin + sample++ / sampleRate!, samples[at]);
    }
    if (endsInGap(parts, index)) take(end, NaN);
  }
}

export async function readSaleaeFiles(files: CaptureFile[], request: ReadRequest): Promise<Extent> {
  const chosen = choose(files[0], files.map(lineOf), request.channels);
  const start = Math.min(...chosen.map(({ parts }) => parts[0].begin));
  const end = Math.max(...chosen.map(({ parts }) => parts.at(-1)!.end));
  const ticksPerSecond = decimalTicksPerSecond(Math.max(-start, end));
  const ticks = (seconds: number) => Math.round(seconds * ticksPerSecond);
  let grid = 0, fastest = 0;
  for (const { name, file, analog, parts } of chosen) {
    fastest = parts.reduce((most, { sampleRate = 0 }) => Math.max(most, sampleRate), fastest);
    if (!analog) {
      const own = await readDigital(file, parts, ticks, request.sinkFor(name, ticksPerSecond));
      if (parts[0].sampleRate === undefined) grid = greatestCommonDivisor(own, grid);
      continue;
    }
    const range = new ValueRange();
    if (!request.thresholds) await readAnalog(file, parts, (_, volts) => range.add(volts));
    const thresholds = request.thresholds ?? range.thresholds();
    const sink = new LastWins(request.sinkFor(name, ticksPerSecond, thresholds));
    const line = new AnalogLine(name, thresholds, sink);
    await readAnalog(file, parts, (seconds, volts) => line.sample(ticks(seconds), volts));
    sink.flush();
    line.doubts().forEach(request.note);
  }
  noteUnusedRate(request);
  const step = Math.min(grid || Infinity, ticksPerSecond / fastest);
  return {
    ticksPerSecond,
    start: ticks(start),
    end: ticks(end),
    step: step < Infinity ? step : 1,
    sampleRate: grid === 0 && fastest > 0 ? fastest : undefined,
    timeBase: "the times that the file holds",
  };
}

export const readSaleae: Reader = (file, request) => readSaleaeFiles([file], request);
