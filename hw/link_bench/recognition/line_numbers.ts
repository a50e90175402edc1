// Finds the whole numbers in lines of text, byte by byte, so that no string is made for a line.

const LF = 0x0a, CR = 0x0d, POINT = 0x2e, ZERO = 0x30;
/** Labels and places are packed into one small integer, which is quick to compare. */
const LABEL_MASK = 0x3fffff, MOST_PLACES = 128;

/** Hears what a `NumberScanner` finds. */
export interface NumberListener {
  /**
   * A number has two names. `labelled` stands for the last word before it and how many numbers lie
   * between, and is below 128 where there is no such word. `place` counts from the line's start.
   */
  number(value: number, labelled: number, place: number): void;
  /** A line that was not empty has ended. */
  line(): void;
}

/** Whether a `labelled` name has a word in it. */
export function hasLabel(labelled: number): boolean {
  return labelled >= MOST_PLACES;
}

/** Reads lines that end in LF, CR or CRLF and come in pieces. A decimal fraction is given as NaN. */
export class NumberScanner {
  #value = 0;
  #inNumber = false;
  /** Within a number: 1 just after its point, and 2 once a digit has followed that. */
  #fraction = 0;
  #inWord = false;
  #label = 0;
  #sinceLabel = 0;
  #place = 0;
  #empty = true;

  constructor(private readonly listener: NumberListener) {}

  push(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at], digit = byte - ZERO;
      if (digit >= 0 && digit <= 9) {
        if (this.#fraction === 0) this.#value = this.#value * 10 + digit;
        else this.#fraction = 2;
        this.#inNumber = true;
        this.#inWord = this.#empty = false;
      } else if (this.#inNumber && byte === POINT && this.#fraction === 0) this.#fraction = 1;
      else {
        if (this.#inNumber) this.#endNumber();
        if (byte === LF || byte === CR) this.#endLine();
        else this.#takeOther(byte);
      }
    }
  }

  #takeOther(byte: number): void {
    const lower = byte | 0x20, isLetter = lower >= 0x61 && lower <= 0x7a || byte >= 0x80;
    if (isLetter) {
      this.#label = ((this.#inWord ? this.#label * 31 : 0) + byte) & LABEL_MASK;
      this.#sinceLabel = 0;
    }
    this.#inWord = isLetter;
    this.#empty = false;
  }

  #endNumber(): void {
    if (this.#place < MOST_PLACES) {
      const value = this.#fraction === 2 ? NaN : this.#value;
      this.listener.number(value, this.#label * MOST_PLACES + this.#sinceLabel++, this.#place++);
    }
    this.#value = this.#fraction = 0;
    this.#inNumber = false;
  }

  #endLine(): void {
    if (!this.#empty) this.listener.line();
    this.#label = this.#sinceLabel = this.#place = 0;
    this.#inWord = false;
    this.#empty = true;
  }
}
