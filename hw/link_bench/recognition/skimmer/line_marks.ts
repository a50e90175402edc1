// Writes the code that finds each line's number in a block of text, for all its lines at once. A
// mask has one bit for each byte of the block. Adding to a mask carries a bit along a run of ones,
// which moves a cursor over a run of bytes.
import { type Code, type Local, set } from "../../../wasm/code.ts";
import type { Locals } from "../../../wasm/module.ts";
import { long, vector } from "../../../wasm/wide.ts";
import type { NumberPath } from "../line_numbers.ts";
import { BLOCK, filledWith, TEXT } from "./memory_map.ts";

const { and, or, not } = long;

const is = (bytes: Code, character: string): Code =>
  vector.equalBytes(bytes, filledWith(character.charCodeAt(0)));

/** Moves the range to the lowest signed values, where one comparison is enough. */
const isAmong = (bytes: Code, first: string, count: number): Code =>
  vector.greaterSignedBytes(
    filledWith(-128 + count),
    vector.addBytes(bytes, filledWith(-128 - first.charCodeAt(0))),
  );

/** Sets the bytes that are digits. */
export const isDigit = (bytes: Code): Code => isAmong(bytes, "0", 10);

/** Only the top bits count, and bytes from 0x80 on are letters. */
const isLetter = (bytes: Code): Code =>
  vector.or(isAmong(vector.or(bytes, filledWith(0x20)), "a", 26), bytes);

/** Collects the statements that work out masks. Each mask is a variable. */
class Masks {
  readonly code: Code[] = [];

  constructor(private readonly locals: Locals, private readonly block: Local) {}

  keep(value: Code): Local {
    const mask = this.locals.variable("i64");
    this.code.push(set(mask, value));
    return mask;
  }

  /** The bytes that pass a test, which may look at those up to a block away. */
  where(test: (bytesAt: (offset: number) => Code) => Code): Local {
    const [first, ...others] = [0, 16, 32, 48].map((part) => {
      const passed = test((offset) => vector.at(this.block, TEXT + part + offset));
      return long.shiftLeft(long.fromInt(vector.topBits(passed)), part);
    });
    return this.keep(or(first, ...others));
  }

  /** The bytes so many places after those of a mask. */
  after(mask: Code, places = 1): Local {
    const spilled = this.locals.variable("i64");
    const moved = this.keep(or(long.shiftLeft(mask, places), spilled));
    this.code.push(set(spilled, long.shiftRight(mask, BLOCK - places)));
    return moved;
  }

  /** Moves each cursor on to the first of `stops`, where it may be already. No two may meet. */
  advance(cursors: Code, stops: Code): Local {
    const carry = this.locals.variable("i64"), open = this.keep(not(stops));
    const sum = this.keep(long.add(open, or(cursors, carry)));
    this.code.push(set(carry, long.fromInt(long.belowUnsigned(sum, open))));
    return this.keep(and(sum, stops));
  }
}

/** The bytes just after `label` where it begins a word. If the word goes on, a cursor stops there. */
function afterLabel(masks: Masks, label: string, letters: Local): Code {
  const spelt = masks.where((bytesAt) => {
    const [first, ...others] = [...label].map((letter, at) =>
      is(bytesAt(at - label.length), letter)
    );
    return vector.and(first, ...others);
  });
  return and(spelt, not(masks.after(letters, label.length + 1)));
}

/**
 * The code that gives one mark for each line that is not empty: at the first digit of its number,
 * or at its end if it has none. `block` holds its place in the text. Blocks
 * must come in order, and the first must begin with a line end.
 */
export function lineMarks(path: NumberPath, locals: Locals, block: Local): Code {
  const masks = new Masks(locals, block);
  const ends = masks.where((bytesAt) => vector.or(is(bytesAt(0), "\n"), is(bytesAt(0), "\r")));
  const digits = masks.where((bytesAt) => isDigit(bytesAt(0)));
  const letters = path.label === undefined
    ? masks.keep(long.of(0))
    : masks.where((bytesAt) => isLetter(bytesAt(0)));
  const starts = masks.keep(and(masks.after(ends), not(ends)));
  const stops = masks.keep(or(ends, digits, letters));
  const nextNumbers = (cursors: Code) => and(masks.advance(cursors, stops), digits);

  let numbers = nextNumbers(path.label ? afterLabel(masks, path.label, letters) : starts);
  if (path.skipped > 0) {
    const points = masks.where((bytesAt) => vector.and(is(bytesAt(0), "."), isDigit(bytesAt(1))));
    for (let skipped = 0; skipped < path.skipped; skipped++) {
      const afterWhole = masks.advance(numbers, not(digits));
      const afterFraction = masks.advance(afterWhole, not(or(digits, and(afterWhole, points))));
      numbers = nextNumbers(afterFraction);
    }
  }
  const marks = masks.advance(starts, or(numbers, ends));
  return [masks.code, marks];
}
