/** The pattern repeats after this many bytes. */
export const PATTERN_PERIOD = 65_535;

/** The low bytes of a 16-bit xorshift: all 256 values, and cheap enough for an AVR. */
const PATTERN = new Uint8Array(2 * PATTERN_PERIOD);
for (let i = 0, state = 1; i < PATTERN.length; i++) {
  state = (state ^ state << 7) & 0xffff;
  state ^= state >> 9;
  state = (state ^ state << 8) & 0xffff;
  PATTERN[i] = state;
}

/** Up to one period of the pattern, from any position in the stream. */
export function patternAt(position: number, length: number): Uint8Array {
  const start = position % PATTERN_PERIOD;
  return PATTERN.subarray(start, start + length);
}
