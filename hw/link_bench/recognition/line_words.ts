// Steps through a line of text, mostly four bytes at a time. The line must end within `words`, with
// three more bytes after it. `| 0` spares a check for overflow.

const CR = 0x0d, LF = 0x0a, SPACE = 0x20, MINUS = 0x2d, POINT = 0x2e, ZERO = 0x30;

/** Whether a byte is CR or LF. */
export function isLineEnd(byte: number): boolean {
  return byte === LF || byte === CR;
}

function isDigit(byte: number): boolean {
  return byte - ZERO >>> 0 < 10;
}

/** The place after the digits at `from`, or -1 if there are none. */
export function passDigits(words: DataView, from: number): number {
  if (!isDigit(words.getUint8(from))) return -1;
  let at = from;
  do at = at + 1 | 0; while (isDigit(words.getUint8(at)));
  return at;
}

/** As `passDigits`, for a number that may be padded with spaces, or negative. */
export function passSigned(words: DataView, from: number): number {
  let at = from;
  while (words.getUint8(at) === SPACE) at = at + 1 | 0;
  return passDigits(words, words.getUint8(at) === MINUS ? at + 1 | 0 : at);
}

/** The place of the next CR or LF. */
export function nextLineEnd(words: DataView, from: number): number {
  for (let at = from;;) {
    // The first byte below 0x0E borrows, and so sets its top bit.
    const word = words.getInt32(at, true), controls = word - 0x0e0e0e0e & ~word & 0x80808080;
    if (controls === 0) {
      at = at + 4 | 0;
      continue;
    }
    at = at + (31 - Math.clz32(controls & -controls) >> 3) | 0;
    if (isLineEnd(words.getUint8(at))) return at;
    at = at + 1 | 0;
  }
}

/** Where the next line begins, if a whole number ends at `from`; -1 if it has more digits. */
export function passRestOfLine(words: DataView, from: number): number {
  const next = words.getUint8(from);
  if (next === LF) return from + 1 | 0;
  let end = from;
  if (next !== CR) {
    if (isDigit(next) || next === POINT && isDigit(words.getUint8(from + 1))) return -1;
    end = nextLineEnd(words, from);
  }
  return words.getUint8(end + 1 | 0) === LF ? end + 2 | 0 : end + 1 | 0;
}
