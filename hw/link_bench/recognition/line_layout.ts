// A device prints most of its lines from a few formats. Lines that begin as an earlier one did, and
// have the numbers that are due, need not be scanned byte by byte.
import { type LineLoop, lineLoop, type LinesPassed, MOST_DIGITS, wordOf } from "./line_loop.ts";

const MOST_HEADS = 8;

/** The numbers from `first` to `last`, which differ only in their last four digits. */
interface NumberBlock {
  readonly first: number;
  readonly last: number;
  /** The number whose last four digits are 0. */
  readonly base: number;
  readonly top: number;
  readonly middle: number;
  /** Absent where they are too long. */
  readonly loop?: LineLoop;
}

/** How the lines of a stream begin, and how their numbers are written. */
export class LineLayout {
  /** What came before the number, in the lines that were learnt last. */
  #heads: string[] = [];
  #paddedTo = 0;
  /** By the count of digits. */
  #loops: LineLoop[] = [];
  #block: NumberBlock | undefined;

  constructor(private readonly step: number) {}

  /** Takes a line, one character a byte, whose number begins at `numberAt`. */
  learn(line: string, numberAt: number): void {
    this.#heads = [...this.#heads, line.slice(0, numberAt)].slice(-MOST_HEADS);
    this.#paddedTo = /^0\d*/.exec(line.slice(numberAt))?.[0].length ?? 0;
    this.#loops = [];
    this.#block = undefined;
  }

  /**
   * Passes lines numbered from `due` on, though it may stop before all that fit. One must begin at
   * `from`, and one must end just before `to`, with three more bytes after it.
   */
  pass(words: DataView, from: number, to: number, due: number): LinesPassed {
    if (!this.#block || due < this.#block.first || due > this.#block.last) {
      this.#block = this.#blockFrom(due);
    }
    const { loop, top, middle, base } = this.#block, passed = { lines: 0, end: from };
    loop?.(words, passed, to, top, middle, due - base | 0);
    return passed;
  }

  #blockFrom(first: number): NumberBlock {
    const text = String(first).padStart(this.#paddedTo, "0"), digits = text.length;
    const low = text.slice(-4), base = first - Number(low);
    return {
      first,
      last: base + 10 ** low.length - 1,
      base,
      top: wordOf(text.slice(-12, -8)),
      middle: wordOf(text.slice(-8, -4)),
      loop: digits > MOST_DIGITS
        ? undefined
        : this.#loops[digits] ??= lineLoop(this.#heads, digits, this.step),
    };
  }
}
