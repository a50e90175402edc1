// Writes the WebAssembly that passes over lines for as long as each has the number that is due.
// deno-fmt-ignore
import {
  add, and, atLeastUnsigned, block, type Code, equal, give, int, isZero, jump, less, type Local, loop, set,
  trailingZeros, type Value, when, word, xor,
} from "../../../wasm/code.ts";
import { Locals, moduleOf } from "../../../wasm/module.ts";
import { long, vector } from "../../../wasm/wide.ts";
import type { NumberPath } from "../line_numbers.ts";
import { isDigit, lineMarks } from "./line_marks.ts";
// deno-fmt-ignore
import {
  ALIGNERS, BLOCK, filledWith, HUNDREDS, IN_ORDER, TEN_THOUSANDS, TENS, TEXT, UNNUMBERED,
} from "./memory_map.ts";

/**
 * Passes the text's lines from `from` to `to`, after which only line ends may follow. Returns the
 * place of the first number that may not be due, or `to`.
 */
export type Skim = (from: number, to: number, due: number, step: number) => number;

/** The value of the first `length` bytes of `text`, which are digits. */
function valueOf(text: Local, length: Local, scratch: Local): Code {
  const digits = vector.and(vector.pickBytes(text, vector.at(length, ALIGNERS)), filledWith(0x0f));
  const twos = vector.shiftWordsRight(vector.multiplyWords(digits, vector.at(0, TENS)), 8);
  const eights = (lane: number) => long.fromInt(vector.intAt(scratch, lane));
  return [
    set(scratch, vector.dotWords(twos, vector.at(0, HUNDREDS))),
    set(
      scratch,
      vector.dotWords(vector.narrowToWords(scratch, scratch), vector.at(0, TEN_THOUSANDS)),
    ),
    long.add(long.multiply(eights(0), long.of(1e8)), eights(1)),
  ];
}

/** Whether the text at a place is a point, and then a byte from "0" to "?". */
const mayBeFraction = (place: Value): Code => equal(and(word.at(place, TEXT), 0xf0ff), 0x302e);

/** A module whose function is a `Skim`. A device's text enters it only as addresses of constants. */
export function compileSkim(path: NumberPath): WebAssembly.Module {
  const locals = new Locals();
  const [from, to, firstDue, floatStep] = (["i32", "i32", "f64", "f64"] as const)
    .map((type) => locals.parameter(type));
  const variables = (type: "i32" | "i64" | "v128", count: number) =>
    Array.from({ length: count }, () => locals.variable(type));
  const [place, length, inOrder, unnumbered] = variables("i32", 4);
  const [due, step, marks] = variables("i64", 3), [text, scratch] = variables("v128", 2);

  const checkLine: Code = [
    set(place, add(from, long.toInt(long.trailingZeros(marks)))),
    set(marks, long.and(marks, long.subtract(marks, long.of(1)))),
    set(text, vector.at(place, TEXT)),
    set(length, trailingZeros(xor(vector.topBits(isDigit(text)), -1))),
    when(isZero(length), set(unnumbered, add(unnumbered, 1)), jump("lines")),
    when(atLeastUnsigned(length, 16), jump("stop")),
    when(mayBeFraction(add(place, length)), jump("stop")),
    when(long.differ(valueOf(text, length, scratch), due), jump("stop")),
    set(due, long.add(due, step)),
    set(inOrder, add(inOrder, 1)),
  ];
  const checkBlock: Code = [
    set(marks, lineMarks(path, locals, from)),
    block("done", loop("lines", when(long.isZero(marks), jump("done")), checkLine, jump("lines"))),
  ];
  const body: Code = [
    set(due, long.fromFloat(firstDue)),
    set(step, long.fromFloat(floatStep)),
    // The line end before `from` shows that a line begins there.
    set(from, add(from, -1)),
    block(
      "stop",
      loop("blocks", checkBlock, set(from, add(from, BLOCK)), when(less(from, to), jump("blocks"))),
      set(place, to),
    ),
    int.set(IN_ORDER, inOrder),
    int.set(UNNUMBERED, unnumbered),
    give(place),
  ];
  return moduleOf({ memory: "memory" }, { ...locals, body });
}
