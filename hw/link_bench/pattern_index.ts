import { PATTERN_PERIOD, wholePattern } from "./pattern.ts";

/** Finds where a few bytes stand in the pattern, in constant time. */
class PatternIndex {
  /** How many bytes make a key: enough for 24 bits, which the pattern's 16 rarely match by chance. */
  readonly keyLength: number;
  /** For each hash a position, and for each position the next with that hash; -1 ends a chain. */
  readonly #first = new Int32Array(1 << 17).fill(-1);
  readonly #next = new Int32Array(PATTERN_PERIOD);

  constructor(dataBits: number) {
    this.keyLength = Math.ceil(24 / dataBits);
    const pattern = wholePattern(dataBits);
    for (let at = 0; at < PATTERN_PERIOD; at++) {
      const hash = this.#hash(pattern, PATTERN_PERIOD + at);
      this.#next[at] = this.#first[hash];
      this.#first[hash] = at;
    }
  }

  /** A position that may follow the bytes before `end`, or -1. The caller compares the bytes. */
  first(bytes: Uint8Array, end: number): number {
    return this.#first[this.#hash(bytes, end)];
  }

  next(position: number): number {
    return this.#next[position];
  }

  #hash(bytes: Uint8Array, end: number): number {
    let hash = 0;
    for (let at = end - this.keyLength; at < end; at++) {
      hash = Math.imul(hash ^ bytes[at], 0x9e3779b1);
    }
    return hash >>> 15;
  }
}

const indexes = new Map<number, PatternIndex>();

/** Built at the first fault, so a clean run never pays for it. */
export function patternIndex(dataBits: number): PatternIndex {
  if (!indexes.has(dataBits)) indexes.set(dataBits, new PatternIndex(dataBits));
  return indexes.get(dataBits)!;
}
