// Tells from a sample which counter a stream holds.
import { CounterChecker, type CounterShape, valueAt } from "./counter.ts";

/** A counter of bytes that turns back early, as 0 to 99 does, from its commonest step down. */
function shortRange(sample: Uint8Array): CounterShape[] {
  const drops = new Map<number, number>();
  for (let at = 1; at < sample.length; at++) {
    const pair = sample[at - 1] << 8 | sample[at];
    if (sample[at] < sample[at - 1]) drops.set(pair, (drops.get(pair) ?? 0) + 1);
  }
  const [pair = 0, times = 0] = [...drops].sort((a, b) => b[1] - a[1])[0] ?? [];
  const first = pair & 0xff, period = (pair >> 8) - first + 1;
  // Where only 0x00 or 0xFF is missing, something on the way is taking it out.
  const fits = times >= 2 && period >= 8 && period < 254 && times * period >= sample.length / 2;
  return fits ? [{ width: 1, littleEndian: true, first, period }] : [];
}

const FULL_SHAPES = ([[1, true], [2, true], [2, false], [4, true], [4, false]] as const)
  .map(([width, littleEndian]) => ({ width, littleEndian, first: 0, period: 256 ** width }));

/** A glance at some hundred places, since a full trial of each shape would hold up the reading. */
function risesOften(sample: Uint8Array, shape: CounterShape): boolean {
  const words = new DataView(sample.buffer, sample.byteOffset, sample.length), { width } = shape;
  const stride = Math.max(width, sample.length >> 8);
  let places = 0, rises = 0;
  for (let place = 0; place + 3 * width <= sample.length; place += stride, places++) {
    for (let at = place; at < place + width; at++) {
      if (valueAt(shape, words, at + width) === valueAt(shape, words, at) + 1) rises++;
    }
  }
  return rises >= places / 16;
}

/** Fewer right bytes than this prove nothing. */
const LEAST_GOOD = 16;

/**
 * The counter that explains a sample with the fewest faults, if one explains most of it. Until a
 * value carries into its second byte, both byte orders fit, and `orderKnown` is false.
 */
export function findCounter(
  sample: Uint8Array,
): { shape: CounterShape; orderKnown: boolean } | undefined {
  const damage = ({ lost, corrupted, extra }: CounterChecker) => lost + corrupted + extra;
  const rank = (a: CounterChecker, b: CounterChecker) =>
    a.faults - b.faults || damage(a) - damage(b);
  const shapes: CounterShape[] = FULL_SHAPES.filter((shape) => risesOften(sample, shape));
  if (shapes[0]?.width === 1) shapes.push(...shortRange(sample));
  const [best, next] = shapes.flatMap((shape) => {
    const checker = new CounterChecker(shape);
    checker.push(sample);
    checker.finish();
    const { good, lost, corrupted, extra } = checker;
    const fits = good >= Math.max(LEAST_GOOD, sample.length / 10, 4 * (corrupted + extra));
    // Any data with short rising runs could pass for a byte counter that loses most of itself.
    return fits && (shape.width > 1 || lost <= good) ? [checker] : [];
  }).sort(rank);
  if (!best) return;
  const tied = next?.shape.width === best.shape.width && rank(best, next) === 0;
  return { shape: best.shape, orderKnown: best.shape.width > 1 && !tied };
}
