// Passes over lines that are in order, 64 bytes at a time. Byte by byte, checking falls behind a
// pseudo-terminal.
import { instantiate } from "../../../wasm/module.ts";
import { isLineEnd, type NumberPath } from "../line_numbers.ts";
import { BLOCK, IN_ORDER, newMemory, TEXT, TEXT_BYTES, UNNUMBERED } from "./memory_map.ts";
import { compileSkim, type Skim } from "./program.ts";

/** The most that a skimmer can hold. */
export const MOST_SKIMMED = TEXT_BYTES;
/** A label and the byte before it must fit in a block. */
export const LONGEST_LABEL = BLOCK - 2;

const LF = 0x0a;

/** What a skimmer passed over. */
export interface LinesPassed {
  /** Lines that had the number that was due. */
  readonly inOrder: number;
  /** Lines without the number. */
  readonly unnumbered: number;
  /** Where the next line begins. */
  readonly end: number;
}

/**
 * Reads lines as a `NumberScanner` does, and leaves any that is in doubt to one. Unlike the scanner,
 * it compares a label letter for letter, and looks beyond a line's first 128 numbers.
 */
export class Skimmer {
  readonly #text: Uint8Array;
  readonly #counts: Int32Array;
  readonly #skim: Skim;
  #length = 0;

  constructor(path: NumberPath, private readonly step: number) {
    const memory = newMemory();
    this.#text = new Uint8Array(memory.buffer, TEXT);
    this.#counts = new Int32Array(memory.buffer);
    this.#skim = instantiate(compileSkim(path), { memory });
  }

  /** Takes text that ends with a line end. */
  load(lines: Uint8Array): void {
    this.#length = lines.length;
    this.#text.set(lines);
    this.#text.fill(LF, lines.length, lines.length + BLOCK);
  }

  /** Passes lines numbered from `due` on. `from` must come just after a line end. */
  pass(from: number, due: number): LinesPassed {
    let end = this.#skim(from, this.#length, due, this.step);
    while (!isLineEnd(this.#text[end - 1])) end--;
    return { inOrder: this.#counts[IN_ORDER / 4], unnumbered: this.#counts[UNNUMBERED / 4], end };
  }
}
