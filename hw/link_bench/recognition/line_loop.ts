// Writes the loop that passes over lines of one layout. A single loop for all layouts takes two to
// four times as long, and falls behind a pseudo-terminal. A device's text enters the code only as
// integers.
import { passDigits, passRestOfLine, passSigned } from "./line_words.ts";

/** How far a `LineLoop` came. */
export interface LinesPassed {
  lines: number;
  /** Where the next line begins. */
  end: number;
}

/**
 * Goes on from `passed.end` until a line does not fit, `to` is reached, or the number carries out
 * of its last four digits. In the first line those are `low`. The up to eight digits before them
 * are `top` and `middle`, as words.
 */
export type LineLoop = (
  words: DataView,
  passed: LinesPassed,
  to: number,
  top: number,
  middle: number,
  low: number,
) => void;

/** A number is compared as three words. */
export const MOST_DIGITS = 12;
/** The engine takes a while to make a new loop fast, so a later run reuses the last few. */
const MOST_KEPT = 32;

const loops = new Map<string, LineLoop>();
/** The words of "0000" to "9999". */
let fourDigits: Int32Array | undefined;

/** The little-endian word of up to four characters, each of which stands for a byte. */
export function wordOf(text: string): number {
  let word = 0;
  for (let at = 0; at < text.length; at++) word |= text.charCodeAt(at) << 8 * at;
  return word;
}

/** The code that passes `length` bytes if they are `word`, and else breaks. */
function expectBytes(length: number, word: number | string): string {
  if (length <= 0) return "";
  const mask = -1 >>> 32 - 8 * length | 0;
  return `if ((words.getInt32(at, true) & ${mask}) !== ${word}) break; at = at + ${length} | 0;`;
}

/**
 * A number with its padding and sign; one just after a point, where those would turn a fraction into
 * two numbers; or up to four other bytes.
 */
const HEAD_PARTS = /((?<!\.) *-?\d+)|(\d+)|(?:(?!(?<!\.) *-?\d)\D){1,4}/g;

/** The code that passes a line's head if it fits, and else goes on to the code after it. */
function tryHead(head: string): string {
  const steps = [...head.matchAll(HEAD_PARTS)].map(([text, signed, digits]) =>
    signed || digits
      ? `at = ${signed ? "passSigned" : "passDigits"}(words, at); if (at < 0) break;`
      : expectBytes(text.length, wordOf(text))
  );
  return `do { at = end; ${steps.join("\n")} break fits; } while (false);`;
}

function codeOf(heads: readonly string[], digits: number, step: number): string {
  // A short head may be the start of a longer one.
  const tries = new Set(heads.toSorted((a, b) => b.length - a.length).map(tryHead));
  const lowDigits = Math.min(4, digits);
  return `return (words, passed, to, top, middle, low) => {
    let lines = 0, end = passed.end;
    for (; low < ${10 ** lowDigits} && end < to; low += ${step}) {
      let at;
      fits: {
        ${[...tries].join("\n")}
        break;
      }
      ${expectBytes(digits - 8, "top")}
      ${expectBytes(Math.min(4, digits - 4), "middle")}
      ${expectBytes(lowDigits, `fourDigits[low] >> ${32 - 8 * lowDigits}`)}
      at = passRestOfLine(words, at);
      if (at < 0) break;
      end = at;
      lines++;
    }
    passed.lines = lines;
    passed.end = end;
  };`;
}

/**
 * The loop for lines that begin with one of `heads`, and go on with a number of so many digits that
 * rises by `step`. In a head, any number may stand for another: a `NumberScanner` gives the same
 * names to what follows.
 */
export function lineLoop(heads: readonly string[], digits: number, step: number): LineLoop {
  const code = codeOf(heads, digits, step), kept = loops.get(code);
  if (kept) return kept;
  fourDigits ??= new Int32Array(10_000).map((_, value) => wordOf(String(value).padStart(4, "0")));
  const uses = { fourDigits, passDigits, passRestOfLine, passSigned };
  const loop: LineLoop = new Function(...Object.keys(uses), code)(...Object.values(uses));
  if (loops.size === MOST_KEPT) loops.clear();
  loops.set(code, loop);
  return loop;
}
