/** The pattern repeats after this many bytes. */
export const PATTERN_PERIOD = 65_535;

/** The two bytes that are taken to stand before the pattern's first. */
export const PATTERN_SEED = [0, 1] as const;

/**
 * Each byte follows from the two before it, by a xorshift that an AVR can keep up with. Every pair
 * but 0, 0 comes once a period. Of the shifts that do this, these give no whole sysex and no pin
 * mode for an Uno, so a board that resets in mid-test does not take the pattern for commands.
 */
export function nextPatternByte(before: number, last: number): number {
  const mixed = (before ^ before << 3) & 0xff;
  return mixed ^ mixed >> 2 ^ last ^ last >> 5;
}

const patterns = new Map<number, Uint8Array>();

/** Two periods, so that any stretch of up to one is in one piece. */
export function wholePattern(dataBits = 8): Uint8Array {
  let pattern = patterns.get(dataBits);
  if (pattern) return pattern;
  patterns.set(dataBits, pattern = new Uint8Array(2 * PATTERN_PERIOD));
  let [before, last]: readonly number[] = PATTERN_SEED;
  for (let at = 0; at < PATTERN_PERIOD; at++) {
    const byte = nextPatternByte(before, last);
    pattern[at] = byte & (1 << dataBits) - 1;
    before = last;
    last = byte;
  }
  return pattern.copyWithin(PATTERN_PERIOD, 0, PATTERN_PERIOD);
}

/** Up to one period of the pattern, from any position in the stream. */
export function patternAt(position: number, length: number, dataBits = 8): Uint8Array {
  const start = position % PATTERN_PERIOD;
  return wholePattern(dataBits).subarray(start, start + length);
}
