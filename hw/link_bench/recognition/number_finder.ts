// Finds the number that counts each line: byte by byte, and by the lines' layout in a fast stream.
import { LineLayout } from "./line_layout.ts";
import type { LinesPassed } from "./line_loop.ts";
import { type NumberListener, NumberScanner } from "./line_numbers.ts";
import { isLineEnd, nextLineEnd } from "./line_words.ts";

/** Which number of a line counts the lines, and by how much it rises. */
export interface Numbering {
  readonly by: "label" | "place";
  /** As a `NumberScanner` names it. */
  readonly name: number;
  readonly step: number;
}

/** Hears what a `NumberFinder` finds. */
export interface LineListener {
  /** The number that the next line should have, or NaN while that is in doubt. */
  readonly due: number;
  /** A line has ended. Its number is NaN if it had none. */
  line(value: number): void;
  /** So many lines have ended, each with the number that was due. */
  linesInOrder(count: number): void;
}

/** After so many lines that do not fit the layout, it is not tried on the rest of the piece. */
const MOST_MISFITS = 16;
/** So many lines that fit make up for one that does not. */
const FITS_PER_MISFIT = 16;
/** No layout is learnt from a longer line. */
const LONGEST_LESSON = 1024;

/** Takes lines in pieces of any size. What it finds does not depend on how they are cut. */
export class NumberFinder implements NumberListener {
  readonly #scanner = new NumberScanner(this);
  #layout: LineLayout | undefined;
  /** How often there were too many misfits, and at which of those times the layout next learns. */
  #failures = 0;
  #nextLesson = 1;
  /** Of the line under way: its number, and whether any number has had the right name. */
  #value = NaN;
  #named = false;
  /** Where the last scanned line's number begins in its piece; -1 if no layout could find it. */
  #numberAt = -1;

  constructor(private readonly numbering: Numbering, private readonly listener: LineListener) {}

  push(bytes: Uint8Array): void {
    // Whole lines are read in words, of which the last may reach three bytes past them.
    let to = bytes.length - 3;
    while (to > 0 && !isLineEnd(bytes[to - 1])) to--;
    this.#scanner.push(bytes, to > 0 ? this.#readLines(bytes, to) : 0);
  }

  number(value: number, labelled: number, place: number, at: number): void {
    const { by, name } = this.numbering;
    if ((by === "label" ? labelled : place) !== name) return;
    if (Number.isNaN(this.#value) && value < 2 ** 53) {
      this.#value = value;
      if (!this.#named) this.#numberAt = at;
    }
    this.#named = true;
  }

  line(): void {
    this.listener.line(this.#value);
    this.#value = NaN;
    this.#named = false;
  }

  /** Reads up to `to`, unless too many lines do not fit. Returns where it stopped. */
  #readLines(bytes: Uint8Array, to: number): number {
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    // The first line may have begun in an earlier piece.
    let at = this.#scanLine(bytes, words, 0);
    for (let misfits = 0; at < to;) {
      while (at < to && isLineEnd(bytes[at])) at++;
      const start = at, { lines, end } = this.#passLines(words, start, to);
      misfits = Math.max(0, misfits - lines / FITS_PER_MISFIT);
      at = end;
      if (lines > 0 || at === to) continue;
      at = this.#scanLine(bytes, words, start);
      if (++misfits < MOST_MISFITS || this.#numberAt < 0) continue;
      if (!this.#learn(bytes.subarray(start, at), this.#numberAt - start)) break;
    }
    return at;
  }

  #passLines(words: DataView, from: number, to: number): LinesPassed {
    const { due } = this.listener;
    if (!this.#layout || Number.isNaN(due)) return { lines: 0, end: from };
    const passed = this.#layout.pass(words, from, to, due);
    this.listener.linesInOrder(passed.lines);
    return passed;
  }

  #scanLine(bytes: Uint8Array, words: DataView, from: number): number {
    const end = nextLineEnd(words, from) + 1;
    this.#numberAt = -1;
    this.#scanner.push(bytes, from, end);
    return end;
  }

  /** Learns ever more rarely, since some streams fit no layout. Returns whether it did. */
  #learn(line: Uint8Array, numberAt: number): boolean {
    if (line.length > LONGEST_LESSON || ++this.#failures < this.#nextLesson) return false;
    this.#layout ??= new LineLayout(this.numbering.step);
    this.#layout.learn(String.fromCharCode(...line), numberAt);
    this.#nextLesson *= 2;
    return true;
  }
}
