// Follows a binary counter through a stream that began before we did, and counts its gaps.
import { Buffer } from "node:buffer";
import { align } from "../alignment.ts";

/** How a counter is written. It has `period` values, of which `first` is the lowest. */
export interface CounterShape {
  /** Bytes a value. */
  readonly width: 1 | 2 | 4;
  readonly littleEndian: boolean;
  readonly first: number;
  readonly period: number;
}

/** So many bytes of rising values give the place again: three values, or four single bytes. */
const RUN_BYTES = { 1: 4, 2: 6, 4: 12 };
/** A greeting may hold "1234" or "abcd", so a first run of letters or digits must be longer. */
const TEXT_RUN_BYTES = 11;
/** The longest stretch that is compared byte by byte, or kept while it fits nowhere. */
const LONGEST_STRETCH = 4096;
/** A wide counter that steps back by no more than this many values has repeated them. */
const LONGEST_REPEAT = 128;
const BLOCK_BYTES = 4096;

const ALPHANUMERIC = /^[\da-z]+$/i;

/** The value that begins at a byte. */
export function valueAt(
  { width, littleEndian }: CounterShape,
  words: DataView,
  at: number,
): number {
  if (width === 1) return words.getUint8(at);
  return width === 2 ? words.getUint16(at, littleEndian) : words.getUint32(at, littleEndian);
}

/** Checks a stream against a counter. A gap of a whole period or more is counted without it. */
export class CounterChecker {
  /** Bytes that stood where they belong. */
  good = 0;
  lost = 0;
  corrupted = 0;
  extra = 0;
  /** Bytes before the counter began, and the last few where they could not be placed. */
  unchecked = 0;
  /** How often the counter was left, for any reason. */
  faults = 0;
  /** How often it began anew, as after a reset. */
  restarts = 0;
  readonly #periodBytes: number;
  readonly #doubtful = new Uint8Array(LONGEST_STRETCH);
  readonly #doubtfulWords = new DataView(this.#doubtful.buffer);
  #doubtfulCount = 0;
  #period: Uint8Array | undefined;
  /** Of the next byte, within the period. Undefined until the counter has been found. */
  #position: number | undefined;

  constructor(readonly shape: CounterShape) {
    this.#periodBytes = shape.width * shape.period;
  }

  push(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length;) {
      if (this.#doubtfulCount === 0) at = this.#passMatching(bytes, at);
      if (at < bytes.length) this.#takeDoubtful(bytes[at++]);
    }
  }

  /** Settles the account at the end of the stream. */
  finish(): void {
    // A few bytes may be the start of a run after a gap, whose length they cannot yet prove.
    if (this.#doubtfulCount >= 2 * RUN_BYTES[this.shape.width]) this.#giveUp(this.#doubtfulCount);
    this.unchecked += this.#doubtfulCount;
    this.#doubtfulCount = 0;
  }

  #byteAt(position: number): number {
    const { width, littleEndian, first, period } = this.shape;
    const value = first + Math.floor(position / width) % period, place = position % width;
    return value >>> 8 * (littleEndian ? place : width - 1 - place) & 0xff;
  }

  /** The fast path. Returns the place of the first wrong byte, or the end. */
  #passMatching(bytes: Uint8Array, from: number): number {
    if (this.#position === undefined) return from;
    const { width } = this.shape, start = this.#position - from;
    const matches = (at: number) => at < bytes.length && bytes[at] === this.#byteAt(start + at);
    let at = from;
    while ((start + at) % width !== 0 && matches(at)) at++;
    if ((start + at) % width === 0) {
      const position = (start + at) % this.#periodBytes;
      at = width === 4
        ? this.#passWords(bytes, at, position)
        : this.#passBlocks(bytes, at, position);
      while (matches(at)) at++;
    }
    this.#position = (start + at) % this.#periodBytes;
    this.good += at - from;
    return at;
  }

  #passWords(bytes: Uint8Array, from: number, position: number): number {
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const { littleEndian } = this.shape, last = bytes.length - 4;
    let at = from, value = position / 4 | 0;
    for (; at <= last && words.getInt32(at, littleEndian) === value; at += 4) value = value + 1 | 0;
    return at;
  }

  /** A narrow counter's whole period is short enough to keep, and to compare in blocks. */
  #passBlocks(bytes: Uint8Array, from: number, position: number): number {
    const expected = this.#period ??= this.#writePeriod();
    for (let at = from; at < bytes.length; at += BLOCK_BYTES) {
      const block = bytes.subarray(at, at + BLOCK_BYTES);
      const place = (position + at - from) % this.#periodBytes;
      if (Buffer.compare(block, expected.subarray(place, place + block.length)) === 0) continue;
      let same = 0;
      while (block[same] === expected[place + same]) same++;
      return at + same;
    }
    return bytes.length;
  }

  /** With a block more, so that one can be read from any place. */
  #writePeriod(): Uint8Array {
    const { width, littleEndian, first, period } = this.shape;
    const words = new DataView(new ArrayBuffer(this.#periodBytes + BLOCK_BYTES));
    for (let step = 0; step * width < words.byteLength; step++) {
      if (width === 1) words.setUint8(step, first + step % period);
      else words.setUint16(2 * step, step, littleEndian);
    }
    return new Uint8Array(words.buffer);
  }

  #takeDoubtful(byte: number): void {
    const run = RUN_BYTES[this.shape.width];
    this.#doubtful[this.#doubtfulCount++] = byte;
    const end = this.#endOfRun(run);
    if (end !== undefined && this.#position !== undefined) this.#rejoin(this.#position, end);
    else if (end !== undefined && !this.#mayBeText(run)) this.#begin(end);
    else if (this.#doubtfulCount === LONGEST_STRETCH) this.#giveUp(LONGEST_STRETCH - 2 * run);
  }

  /** The position after the doubtful bytes, if their last `length` are a run of the counter. */
  #endOfRun(length: number): number | undefined {
    const { width, first, period } = this.shape, count = this.#doubtfulCount;
    if (count < length) return;
    let step = valueAt(this.shape, this.#doubtfulWords, count - length) - first;
    if (step < 0 || step >= period) return;
    for (let at = count - length + width; at < count; at += width) {
      step = (step + 1) % period;
      if (valueAt(this.shape, this.#doubtfulWords, at) !== first + step) return;
    }
    return (step + 1) % period * width;
  }

  #mayBeText(run: number): boolean {
    const bytes = this.#doubtful.subarray(this.#doubtfulCount - run, this.#doubtfulCount);
    return this.shape.width === 1 && ALPHANUMERIC.test(String.fromCharCode(...bytes)) &&
      this.#endOfRun(TEXT_RUN_BYTES) === undefined;
  }

  /** How many of the last doubtful bytes, up to `most`, are the counter's bytes before `end`. */
  #matchingTail(end: number, most: number): number {
    const count = this.#doubtfulCount, last = end - 1 + this.#periodBytes * LONGEST_STRETCH;
    let tail = 0;
    while (tail < most && this.#doubtful[count - 1 - tail] === this.#byteAt(last - tail)) tail++;
    return tail;
  }

  #begin(end: number): void {
    const tail = this.#matchingTail(end, this.#doubtfulCount);
    this.good += tail;
    this.unchecked += this.#doubtfulCount - tail;
    [this.#position, this.#doubtfulCount] = [end, 0];
  }

  #rejoin(from: number, end: number): void {
    const { width } = this.shape, periodBytes = this.#periodBytes, run = RUN_BYTES[width];
    const count = this.#doubtfulCount;
    let advance = (end - from + periodBytes) % periodBytes;
    // One repeated value is likelier than the loss of all others; more than one is a step back.
    if (advance < run - width) advance += periodBytes;
    const back = periodBytes - advance, atStart = end <= run + width;
    this.faults++;
    if (width > 1 && back <= LONGEST_REPEAT * width && !atStart) this.extra += count + back;
    else if (width > 1 && advance > periodBytes / 2 && (atStart || width === 4)) {
      this.restarts++;
      return this.#begin(end);
    } else this.#explain(from, advance);
    [this.#position, this.#doubtfulCount] = [end, 0];
  }

  /** The doubtful bytes stood where `advance` bytes of the counter belonged. */
  #explain(from: number, advance: number): void {
    const count = this.#doubtfulCount;
    const tail = this.#matchingTail(from + advance, Math.min(count, advance));
    const got = this.#doubtful.subarray(0, count - tail), missing = advance - tail;
    this.good += tail;
    if (got.length === 0 || missing > LONGEST_STRETCH) {
      this.lost += missing - got.length;
      this.corrupted += got.length;
      return;
    }
    const sent = Uint8Array.from({ length: missing }, (_, at) => this.#byteAt(from + at));
    align(sent, got, (expected, byte) => {
      if (expected === byte) this.good++;
      else if (expected === undefined) this.extra++;
      else if (byte === undefined) this.lost++;
      else this.corrupted++;
    });
  }

  /** Drops the first `count` doubtful bytes, which are no part of the counter. */
  #giveUp(count: number): void {
    if (this.#position === undefined) this.unchecked += count;
    else this.extra += count;
    this.#doubtful.copyWithin(0, count, this.#doubtfulCount);
    this.#doubtfulCount -= count;
  }
}
