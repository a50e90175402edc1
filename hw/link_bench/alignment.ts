/** Hears what became of each byte. `sent` is undefined for an extra one, `got` for a lost one. */
export type OnPair = (sent: number | undefined, got: number | undefined) => void;

/** The largest table that is filled; beyond it, bytes are compared in place. */
const MOST_CELLS = 1 << 16;
/** A changed byte is likelier than a lost or an added one, and two changes than one of each. */
const CHANGE = 2, GAP = 3;

/** Explains the bytes of one damaged stretch by the fewest faults. */
export function align(sent: Uint8Array, got: Uint8Array, onPair: OnPair): void {
  const shorter = Math.min(sent.length, got.length);
  let head = 0, tail = 0;
  while (head < shorter && sent[head] === got[head]) head++;
  while (head + tail < shorter && sent.at(-1 - tail) === got.at(-1 - tail)) tail++;
  const inner = (bytes: Uint8Array) => bytes.subarray(head, bytes.length - tail);
  pairInPlace(sent.subarray(0, head), got.subarray(0, head), onPair);
  alignInner(inner(sent), inner(got), onPair);
  pairInPlace(sent.subarray(sent.length - tail), got.subarray(got.length - tail), onPair);
}

function pairInPlace(sent: Uint8Array, got: Uint8Array, onPair: OnPair): void {
  for (let at = 0; at < sent.length || at < got.length; at++) onPair(sent[at], got[at]);
}

function alignInner(sent: Uint8Array, got: Uint8Array, onPair: OnPair): void {
  const cells = sent.length * got.length;
  if (cells <= 1 || cells > MOST_CELLS) return pairInPlace(sent, got, onPair);
  const cost = costsToEnd(sent, got), width = got.length + 1;
  if (sent.length === got.length) {
    // In a burst of noise a shift can match a few bytes by chance, so it must explain far more.
    const changed = sent.filter((byte, at) => byte !== got[at]).length;
    if (changed * CHANGE < 1.5 * cost[0] || changed * CHANGE <= cost[0] + GAP) {
      return pairInPlace(sent, got, onPair);
    }
  }
  for (let s = 0, g = 0; s < sent.length || g < got.length;) {
    const here = s * width + g, change = sent[s] === got[g] ? 0 : CHANGE;
    if (s < sent.length && g < got.length && cost[here] === cost[here + width + 1] + change) {
      onPair(sent[s++], got[g++]);
    } else if (s < sent.length && cost[here] === cost[here + width] + GAP) {
      onPair(sent[s++], undefined);
    } else onPair(undefined, got[g++]);
  }
}

/** The edit distance between each pair of tails, row by row of `sent`. */
function costsToEnd(sent: Uint8Array, got: Uint8Array): Uint32Array {
  const width = got.length + 1;
  const cost = new Uint32Array((sent.length + 1) * width);
  for (let s = sent.length; s >= 0; s--) {
    for (let g = got.length; g >= 0; g--) {
      const here = s * width + g;
      cost[here] = s === sent.length || g === got.length
        ? GAP * (sent.length - s + got.length - g)
        : Math.min(
          cost[here + width + 1] + (sent[s] === got[g] ? 0 : CHANGE),
          cost[here + width] + GAP,
          cost[here + 1] + GAP,
        );
    }
  }
  return cost;
}
