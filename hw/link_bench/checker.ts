import { align } from "./alignment.ts";
import { PATTERN_PERIOD, wholePattern } from "./pattern.ts";
import { patternIndex } from "./pattern_index.ts";

/** The longest burst that is counted exactly. Bytes from further ahead are taken for a repeat. */
export const LONGEST_BURST = 49_152;
/** Within this distance of where the stream was, or should be, one key finds it again; else two. */
const NEAR = 4;
const EXTRA_BYTES_KEPT = 256;

/** Which bytes were harmed, for naming the cause. */
export class DamageProfile {
  /** By value: how often it was lost or changed, and how often it came unasked. */
  readonly harmed = new Float64Array(256);
  readonly added = new Float64Array(256);
  /** Bytes whose only change is a cleared top bit. */
  stripped = 0;
  /** The first extra bytes, one character each. */
  extraText = "";
}

/** Compares received bytes with the pattern, and finds its place again after a fault. */
export class PatternChecker {
  /** Bytes that arrived as they were sent. */
  good = 0;
  lost = 0;
  corrupted = 0;
  extra = 0;
  readonly profile = new DamageProfile();
  readonly #pattern: Uint8Array;
  readonly #patternWords: DataView;
  #position = 0;
  /** What has come since the first wrong byte. */
  #undecided = new Uint8Array();
  #undecidedCount = 0;

  constructor(private readonly dataBits = 8) {
    this.#pattern = wholePattern(dataBits);
    this.#patternWords = new DataView(this.#pattern.buffer);
  }

  /** How far into the stream the bytes so far reach; an estimate while a fault is undecided. */
  get reach(): number {
    return this.#position + this.#undecidedCount;
  }

  /** Whether every byte so far has been accounted for. */
  get settled(): boolean {
    return this.#undecidedCount === 0;
  }

  push(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length;) {
      if (this.#undecidedCount === 0) at += this.#takeMatching(bytes, at);
      if (at < bytes.length) this.#takeDoubtful(bytes[at++]);
    }
  }

  /** Settles the account, once `sent` bytes have had their time to arrive. */
  finish(sent: number): void {
    const missing = Math.max(0, sent - this.#position);
    // Doubtful bytes belong at the start of a long gap; further on they would match by chance.
    const compared = Math.min(missing, this.#undecidedCount + 16);
    this.#settle(this.#undecidedCount, compared);
    this.lost += missing - compared;
    this.#position += missing - compared;
    // More than was sent: noise too long to see past was taken for changed or lost bytes.
    let surplus = this.#position - sent;
    for (const kind of ["lost", "corrupted", "good"] as const) {
      const taken = Math.min(surplus, this[kind]);
      this[kind] -= taken;
      if (kind !== "lost") this.extra += taken;
      surplus -= taken;
    }
    this.#position = sent;
  }

  /** The fast path: passes over right bytes, and returns how many there were. */
  #takeMatching(bytes: Uint8Array, from: number): number {
    const pattern = this.#pattern, patternWords = this.#patternWords;
    let at = from;
    for (let stop = from; at === stop && at < bytes.length;) {
      const shift = (this.#position + at - from) % PATTERN_PERIOD - at;
      stop = Math.min(bytes.length, at + PATTERN_PERIOD);
      if (stop - at >= 64 && bytes[at] === pattern[at + shift]) {
        const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
        while (
          at + 4 <= stop && words.getInt32(at, true) === patternWords.getInt32(at + shift, true)
        ) at += 4;
      }
      while (at < stop && bytes[at] === pattern[at + shift]) at++;
    }
    this.#position += at - from;
    this.good += at - from;
    return at - from;
  }

  #takeDoubtful(byte: number): void {
    const index = patternIndex(this.dataBits), { keyLength } = index;
    if (this.#undecided.length === 0) {
      this.#undecided = new Uint8Array(LONGEST_BURST + 2 * keyLength);
    }
    this.#undecided[this.#undecidedCount++] = byte;
    const count = this.#undecidedCount;
    if (count < keyLength) return;
    for (let end = index.first(this.#undecided, count); end >= 0; end = index.next(end)) {
      const advance = (end - this.#position % PATTERN_PERIOD + PATTERN_PERIOD) % PATTERN_PERIOD;
      const near = Math.abs(advance - count) <= NEAR || advance <= keyLength + NEAR;
      const needed = near ? keyLength : 2 * keyLength;
      if (needed > count || needed > advance || advance - needed > LONGEST_BURST) continue;
      if (this.#endsWithPattern(end, needed)) return this.#settle(count, advance);
    }
    if (count === this.#undecided.length) this.#settle(count, count);
  }

  #endsWithPattern(end: number, length: number): boolean {
    for (let back = 1; back <= length; back++) {
      const expected = this.#pattern[PATTERN_PERIOD + end - back];
      if (this.#undecided[this.#undecidedCount - back] !== expected) return false;
    }
    return true;
  }

  /** The `got` undecided bytes stood where `expected` bytes of the pattern belonged. */
  #settle(got: number, expected: number): void {
    const start = this.#position % PATTERN_PERIOD;
    const sent = this.#pattern.subarray(start, start + expected);
    align(sent, this.#undecided.subarray(0, got), this.#count);
    this.#position += expected;
    this.#undecidedCount = 0;
  }

  readonly #count = (sent: number | undefined, got: number | undefined): void => {
    const { profile } = this;
    if (sent === got) this.good++;
    else if (sent === undefined) {
      profile.added[got!]++;
      if (this.extra++ < EXTRA_BYTES_KEPT) profile.extraText += String.fromCharCode(got!);
    } else {
      profile.harmed[sent]++;
      if (got === undefined) this.lost++;
      else this.corrupted++;
      if (got === (sent & 0x7f)) profile.stripped++;
    }
  };
}
