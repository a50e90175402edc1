// Finds the instruction at an address, among those that can be translated.
import { ARITHMETIC } from "./arithmetic.ts";
import { FLOW } from "./flow.ts";
import type { Instruction } from "./machine.ts";
import { TRANSFERS } from "./transfers.ts";

const FORMS = Object.entries({ ...TRANSFERS, ...FLOW, ...ARITHMETIC }).map(([form, make]) => {
  const pattern = form.split(":")[1].replaceAll(" ", "");
  const mask = parseInt(pattern.replaceAll("0", "1").replace(/[a-z]/g, "0"), 2);
  return { pattern, mask, bits: parseInt(pattern.replace(/[a-z]/g, "0"), 2), make };
});

/** The bits of a word that have this letter in its pattern, read as one number. */
function field(word: number, pattern: string, letter: string): number {
  let value = 0;
  for (let place = 0; place < 16; place++) {
    if (pattern[place] === letter) value = value << 1 | word >> 15 - place & 1;
  }
  return value;
}

/** Undefined for one that is left to the interpreter. */
export function instructionAt(program: Uint16Array, at: number): Instruction | undefined {
  // The core must see a restart, and the last word has none after it.
  if (at === 0 || at >= program.length - 1) return undefined;
  const word = program[at], form = FORMS.find(({ mask, bits }) => (word & mask) === bits);
  if (!form) return undefined;
  const [d, r, k, b] = [..."drkb"].map((letter) => field(word, form.pattern, letter));
  return form.make({ d, r, k, b, at, next: program[at + 1] });
}
