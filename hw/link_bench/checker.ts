import { PATTERN_PERIOD, patternAt } from "./pattern.ts";

/** This many matching bytes confirm that the stream has been found again. */
const ANCHOR = 6;
/** The longest fault that is told apart. */
const REACH = 256;

/** Compares received bytes with the pattern, and finds its place again after a fault. */
export class PatternChecker {
  lost = 0;
  corrupted = 0;
  extra = 0;
  #position = 0;
  #undecided: number[] = [];

  push(bytes: Uint8Array): void {
    const pattern = patternAt(0, PATTERN_PERIOD);
    for (const byte of bytes) {
      if (this.#undecided.length === 0 && byte === pattern[this.#position % PATTERN_PERIOD]) {
        this.#position++;
      } else if (this.#undecided.push(byte) >= ANCHOR) this.#resynchronise();
    }
  }

  /** Settles the account, once `sent` bytes have had their time to arrive. */
  finish(sent: number): void {
    this.#account(this.#undecided.length, Math.max(0, sent - this.#position));
  }

  #resynchronise(): void {
    const odd = this.#undecided.length - ANCHOR;
    const anchor = this.#undecided.slice(odd);
    const ahead = patternAt(this.#position, REACH + ANCHOR);
    for (let skipped = 0; skipped <= REACH; skipped++) {
      if (!anchor.every((byte, i) => byte === ahead[skipped + i])) continue;
      this.#account(odd, skipped);
      this.#position += ANCHOR;
      return;
    }
    if (odd >= REACH) this.#account(odd + ANCHOR, odd + ANCHOR);
  }

  /** `got` wrong bytes stood where `expected` bytes belonged. */
  #account(got: number, expected: number): void {
    const wanted = patternAt(this.#position, got);
    if (got === expected) {
      this.corrupted += this.#undecided.filter((byte, i) => i < got && byte !== wanted[i]).length;
    }
    this.lost += Math.max(0, expected - got);
    this.extra += Math.max(0, got - expected);
    this.#position += expected;
    this.#undecided = [];
  }
}
