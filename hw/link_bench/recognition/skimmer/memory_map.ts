// What a skimmer keeps in its one page of memory.
import type { Code } from "../../../wasm/code.ts";
import { vector } from "../../../wasm/wide.ts";

/** Text is read in blocks of so many bytes, one for each bit of a mask. */
export const BLOCK = 64;

/** Vectors come from memory, since the engine would build a constant anew at each use. */
const FILLED = 0;
/** From `ALIGNERS + n`, the places that move n bytes to a vector's end. */
export const ALIGNERS = 4096;
/** What joins digits to numbers of 2, of 4 and of 8 digits. */
export const TENS = 4128, HUNDREDS = 4144, TEN_THOUSANDS = 4160;
/** The counts of the lines that a run has passed. */
export const IN_ORDER = 4176, UNNUMBERED = 4180;
/** The text has a block of room before it, and two after it. */
export const TEXT = 4224 + BLOCK, TEXT_BYTES = 65_536 - TEXT - 2 * BLOCK;

/** A vector of one byte, sixteen times. */
export const filledWith = (byte: number): Code => vector.at(0, FILLED + 16 * (byte & 0xff));

/** A memory with the constants in it. */
export function newMemory(): WebAssembly.Memory {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
  const bytes = new Uint8Array(memory.buffer), words = new Uint16Array(memory.buffer);
  for (let byte = 0; byte < 256; byte++) {
    bytes.fill(byte, FILLED + 16 * byte, FILLED + 16 * byte + 16);
  }
  for (let place = -16; place < 16; place++) bytes[ALIGNERS + 16 + place] = place;
  for (let word = 0; word < 8; word++) {
    words[TENS / 2 + word] = 10 << 8 | 1;
    words[HUNDREDS / 2 + word] = word % 2 ? 1 : 100;
    words[TEN_THOUSANDS / 2 + word] = word % 2 ? 1 : 10_000;
  }
  return memory;
}
