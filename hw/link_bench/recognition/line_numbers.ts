// Finds the whole numbers in lines of text, byte by byte, so that no string is made for a line.

const ZERO = 0x30;
const OTHER = 0, DIGIT = 1, POINT = 2, LETTER = 3, LINE_END = 4;
/** What each byte is. Those from 0x80 on are parts of letters in UTF-8. */
const KINDS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  if (/\d/.test(character)) return DIGIT;
  if (/[a-z]/i.test(character) || byte >= 0x80) return LETTER;
  return character === "." ? POINT : /[\r\n]/.test(character) ? LINE_END : OTHER;
});
/** What the last byte was part of. From `NUMBER` on, a number is under way. */
const EMPTY_LINE = 0, GAP = 1, WORD = 2, NUMBER = 3, AFTER_POINT = 4, FRACTION = 5;
/** Labels and places are packed into one small integer, which is quick to compare. */
const LABEL_MASK = 0x3fffff, MOST_PLACES = 128;

/** Hears what a `NumberScanner` finds. */
export interface NumberListener {
  /**
   * A number has two names. `labelled` stands for the last word before it and how many numbers lie
   * between, and is below 128 where there is no such word. `place` counts from the line's start.
   * `at` is the place of its first digit, or -1 if that came in an earlier push.
   */
  number(value: number, labelled: number, place: number, at: number): void;
  /** A line that was not empty has ended. */
  line(): void;
}

/** Where a line's number stands. */
export interface NumberPath {
  /**
   * The last word before it, one character a byte. It is empty where no word may come before, and
   * absent where words do not matter.
   */
  readonly label?: string;
  /** How many numbers lie between it and that word, or else the line's start. */
  readonly skipped: number;
}

/** Whether a byte is CR or LF. */
export function isLineEnd(byte: number): boolean {
  return KINDS[byte] === LINE_END;
}

/** The last word before a place in its line, one character a byte; empty if there is none. */
export function labelBefore(bytes: Uint8Array, at: number): string {
  let end = at;
  while (end > 0 && KINDS[bytes[end - 1]] < LETTER) end--;
  let start = end;
  while (start > 0 && KINDS[bytes[start - 1]] === LETTER) start--;
  return String.fromCharCode(...bytes.subarray(start, end));
}

/** The path of the numbers with a `labelled` name, whose word is `label`. */
export function labelledPath(labelled: number, label: string): NumberPath {
  return { label, skipped: labelled % MOST_PLACES };
}

/** Reads lines that end in LF, CR or CRLF and come in pieces. A decimal fraction is given as NaN. */
export class NumberScanner {
  #state = { value: 0, within: EMPTY_LINE, label: 0, sinceLabel: 0, place: 0 };

  constructor(private readonly listener: NumberListener) {}

  /** The state is in locals meanwhile, which is faster. */
  push(bytes: Uint8Array, from = 0, to = bytes.length): void {
    const { listener } = this;
    let { value, within, label, sinceLabel, place } = this.#state;
    let start = -1;
    for (let at = from; at < to; at++) {
      const byte = bytes[at], kind = KINDS[byte];
      if (kind === DIGIT) {
        if (within === NUMBER) value = value * 10 + (byte - ZERO);
        else if (within < NUMBER) {
          value = byte - ZERO;
          within = NUMBER;
          start = at;
        } else within = FRACTION;
        continue;
      }
      if (within >= NUMBER) {
        if (kind === POINT && within === NUMBER) {
          within = AFTER_POINT;
          continue;
        }
        if (place < MOST_PLACES) {
          const labelled = label * MOST_PLACES + sinceLabel++;
          listener.number(within === FRACTION ? NaN : value, labelled, place++, start);
        }
      }
      if (kind === LETTER) {
        label = ((within === WORD ? label * 31 : 0) + byte) & LABEL_MASK;
        sinceLabel = 0;
        within = WORD;
      } else if (kind === LINE_END) {
        if (within !== EMPTY_LINE) listener.line();
        label = sinceLabel = place = 0;
        within = EMPTY_LINE;
      } else within = GAP;
    }
    this.#state = { value, within, label, sinceLabel, place };
  }
}
