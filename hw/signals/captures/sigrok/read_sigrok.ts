// sigrok sessions (.sr), as PulseView and sigrok-cli save them.
import type { LevelSink } from "../../waveform/trace.ts";
import { AnalogLine } from "../analog_line.ts";
import type { CaptureFile } from "../capture_file.ts";
import { choose } from "../choose.ts";
import { chooseRate, missingTimeBase, type Reader, sampledAt } from "../reader.ts";
import { ValueRange } from "../threshold.ts";
import { openSession } from "./session.ts";
import { type Member, readMember } from "../zip.ts";

/** By the size of a sample: what repeats a byte for each sample in a 32-bit word. */
const SPREAD: Partial<Record<number, number>> = { 1: 0x01010101, 2: 0x00010001, 4: 1 };

const lowestBit = (bits: number) => 31 - Math.clz32(bits & -bits);

/** Follows the eight probes that share one byte of each sample. */
export class Lane {
  readonly #sinks: LevelSink[] = [];
  #mask = 0;
  #last = -1;

  constructor(readonly byte: number, readonly unitSize: number) {}

  watch(bit: number, sink: LevelSink): void {
    this.#sinks[bit] = sink;
    this.#mask |= 1 << bit;
  }

  /** `bytes` holds whole samples, from the one numbered `first`. */
  scan(bytes: Uint8Array, first: number): void {
    const { unitSize, byte } = this, { length } = bytes;
    const mask = this.#mask, sinks = this.#sinks;
    const words = new DataView(bytes.buffer, bytes.byteOffset, length);
    const spread = SPREAD[unitSize] ?? 0, wordMask = Math.imul(mask, spread);
    let last = this.#last;
    for (let at = byte; at < length; at += unitSize) {
      // Most samples change nothing, so four bytes are compared at once.
      for (
        const steady = Math.imul(last, spread);
        spread && last >= 0 && at + 8 <= length;
        at += 4
      ) {
        const differing = (words.getInt32(at, true) ^ steady) & wordMask;
        if (differing === 0) continue;
        at += lowestBit(differing) >> 3;
        break;
      }
      const bits = bytes[at] & mask;
      if (bits === last) continue;
      const sample = first + (at / unitSize | 0);
      for (let changed = last < 0 ? mask : bits ^ last; changed !== 0; changed &= changed - 1) {
        const bit = lowestBit(changed);
        sinks[bit].change(sample, (bits >> bit & 1) === 1);
      }
      last = bits;
    }
    this.#last = last;
  }
}

/** Hands over whole samples, however they are split between pieces. Returns their count. */
async function readSamples(
  file: CaptureFile,
  chunks: Member[],
  unitSize: number,
  take: (bytes: Uint8Array, first: number) => void,
): Promise<number> {
  let count = 0;
  let rest: Uint8Array = new Uint8Array();
  for (const chunk of chunks) {
    await readMember(file, chunk, (piece) => {
      let bytes = new Uint8Array(piece.buffer, piece.byteOffset, piece.length);
      if (rest.length > 0) {
        (bytes = new Uint8Array(rest.length + piece.length)).set(rest);
        bytes.set(piece, rest.length);
      }
      const whole = bytes.length - bytes.length % unitSize;
      take(bytes.subarray(0, whole), count);
      count += whole / unitSize;
      rest = bytes.slice(whole);
    });
  }
  if (rest.length > 0) throw file.refuse(`its member ${chunks.at(-1)!.name} ends inside a sample`);
  return count;
}

function readAnalog(
  file: CaptureFile,
  chunks: Member[],
  take: (sample: number, value: number) => void,
): Promise<number> {
  return readSamples(file, chunks, 4, (bytes, first) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at < bytes.length; at += 4) take(first + at / 4, view.getFloat32(at, true));
  });
}

export const readSigrok: Reader = async (file, request) => {
  const { sampleRate, unitSize, probes, chunks } = await openSession(file, request.note);
  const chosen = choose(file, probes, request.channels);
  const ticksPerSecond = chooseRate(request, sampleRate);
  if (!ticksPerSecond) throw missingTimeBase(file, "it states no sample rate");
  const lanes = new Map<number, Lane>();
  let end = 0;
  for (const probe of chosen) {
    if (probe.analog) {
      const range = new ValueRange();
      if (!request.thresholds) await readAnalog(file, chunks(probe), (_, v) => range.add(v));
      const thresholds = request.thresholds ?? range.thresholds();
      const sink = request.sinkFor(probe.name, ticksPerSecond, thresholds);
      const line = new AnalogLine(probe.name, thresholds, sink);
      const count = await readAnalog(file, chunks(probe), (at, v) => line.sample(at, v));
      line.doubts().forEach(request.note);
      end = Math.max(end, count);
    } else {
      const byte = (probe.number - 1) >> 3;
      if (!lanes.has(byte)) lanes.set(byte, new Lane(byte, unitSize));
      lanes.get(byte)!.watch((probe.number - 1) & 7, request.sinkFor(probe.name, ticksPerSecond));
    }
  }
  const logic = chosen.find(({ analog }) => !analog);
  if (logic) {
    const scan = (bytes: Uint8Array, first: number) => lanes.forEach((l) => l.scan(bytes, first));
    end = Math.max(end, await readSamples(file, chunks(logic), unitSize, scan));
  }
  if (end === 0) throw file.refuse("it holds no samples");
  return sampledAt(request, ticksPerSecond, end);
};
