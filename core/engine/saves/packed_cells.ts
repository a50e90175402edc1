import { InputError } from "../../../base/errors.ts";
import { Screen } from "../../console/screen.ts";
import { checkSize } from "../../grid/grid.ts";

const ascii = new TextDecoder();

/** Each character holds five bits of a number, lowest first; the upper 32 say that more follow. */
const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ+/";
const CODES = Uint8Array.from(DIGITS, (digit) => digit.charCodeAt(0));

/** Cells as text: each run of equal cells is its value, then its length. */
export function packCells(cells: Uint8Array | Uint32Array): string {
  let codes = new Uint8Array(1024), used = 0;
  const put = (number: number) => {
    for (; number > 31; number >>>= 5) codes[used++] = CODES[32 + (number & 31)];
    codes[used++] = CODES[number];
  };
  for (let start = 0, end = 0; start < cells.length; start = end) {
    const value = cells[start];
    while (++end < cells.length && cells[end] === value);
    if (used + 14 > codes.length) {
      const larger = new Uint8Array(codes.length * 4);
      larger.set(codes);
      codes = larger;
    }
    put(value);
    put(end - start);
  }
  return ascii.decode(codes.subarray(0, used));
}

/** Fills `cells`, which the text must cover exactly, with values below `limit`. */
export function unpackCells(text: string, cells: Uint8Array | Uint32Array, limit: number): void {
  let read = 0, filled = 0;
  const take = (): number => {
    let number = 0;
    for (let scale = 1; read < text.length; scale *= 32) {
      const digit = DIGITS.indexOf(text[read++]);
      if (digit < 0) break;
      number += (digit & 31) * scale;
      if (digit < 32) return number;
    }
    return NaN;
  };
  while (read < text.length) {
    const value = take(), end = filled + take();
    if (!(value < limit && end <= cells.length)) break;
    while (filled < end) cells[filled++] = value;
    if (filled === cells.length && read === text.length) return;
  }
  throw new InputError("Cannot unpack a grid: its cells do not fit its size");
}

export interface PackedScreen {
  readonly width: number;
  readonly height: number;
  readonly glyphs: string;
  readonly fg: string;
  readonly bg: string;
}

export function packScreen({ width, height, glyphs, fg, bg }: Screen): PackedScreen {
  return { width, height, glyphs: packCells(glyphs), fg: packCells(fg), bg: packCells(bg) };
}

export function unpackScreen({ width, height, glyphs, fg, bg }: PackedScreen): Screen {
  checkSize(width, height);
  const screen = new Screen(width, height);
  unpackCells(glyphs, screen.glyphs, 0x110000);
  unpackCells(fg, screen.fg, 0x1000000);
  unpackCells(bg, screen.bg, 0x1000000);
  return screen;
}
