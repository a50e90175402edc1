import { eastAsianWidth } from "get-east-asian-width";

/** Fills the second cell of a wide character in printed text. It is the zero-width space. */
export const WIDE_TAIL = 0x200b;

// Marks, format characters, and the Hangul vowels and finals that join the letter before them.
const TAKES_NO_ROOM = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;

/** How many columns a terminal gives to a code point. */
export function columnsOf(codePoint: number): 0 | 1 | 2 {
  if (codePoint < 0xad || (codePoint >= 0x2500 && codePoint < 0x25fd)) return 1;
  return TAKES_NO_ROOM.test(String.fromCodePoint(codePoint)) ? 0 : eastAsianWidth(codePoint);
}

/** The code points that take room, with accents joined to their letters where Unicode can. */
export function visibleCodePoints(text: string): number[] {
  const codes = [];
  for (const character of text.normalize("NFC")) {
    const code = character.codePointAt(0)!;
    if (columnsOf(code) > 0) codes.push(code);
  }
  return codes;
}

export function textWidth(text: string): number {
  return visibleCodePoints(text).reduce((sum, code) => sum + columnsOf(code), 0);
}

/** U+FFFD for a code point that would steer a terminal or reorder text, and otherwise itself. */
export function harmless(code: number): number {
  if (code < 0xa0) return code < 32 || code >= 0x7f ? 0xfffd : code;
  const steers = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069) ||
    (code >= 0xd800 && code <= 0xdfff);
  return steers ? 0xfffd : code;
}
