import { WIDE_TAIL } from "./width.ts";

/** Code page 437 as a screen shows it: codec libraries give control codes for glyphs 1–31. */
export const CP437: string = [
  " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼",
  " !\"#$%&'()*+,-./0123456789:;<=>?",
  "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
  "`abcdefghijklmnopqrstuvwxyz{|}~⌂",
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ",
  "áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐",
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀",
  "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0",
].join("");

/** Glyphs past 255 exist only in a glyph sheet. A screen holds them in this private use plane. */
const SHEET_PLANE = 0xf0000, SHEET_PLANE_SIZE = 0xfffe;
const CODES = [...CP437].map((glyph) => glyph.charCodeAt(0));
// The later of two equal glyphs wins, so a space is 32 and not 0.
const INDEXES = new Map(CODES.map((code, index) => [code, index]));

/** The code point that stands for a place in a glyph sheet. */
export function codePointOf(index: number): number {
  return index < 256 ? CODES[index] : index < SHEET_PLANE_SIZE ? SHEET_PLANE + index : 0xfffd;
}

export function isSheetOnly(codePoint: number): boolean {
  return codePoint >= SHEET_PLANE + 256 && codePoint < SHEET_PLANE + SHEET_PLANE_SIZE;
}

/** The place of a code point in a glyph sheet, if it has one. */
export function findGlyphIndex(codePoint: number): number | undefined {
  if (codePoint === WIDE_TAIL) return 32;
  return isSheetOnly(codePoint) ? codePoint - SHEET_PLANE : INDEXES.get(codePoint);
}

/** The place in a glyph sheet of a screen's glyph: that of "?" where CP437 lacks it. */
export function glyphIndex(codePoint: number): number {
  return findGlyphIndex(codePoint) ?? 63;
}
