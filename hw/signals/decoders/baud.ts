// Finds a UART's bit time from its edges. Each likely time is tried as a receiver would use it,
// and refined by least squares, since one pulse at 5 samples a bit is up to 20% off.
import type { TraceChannel } from "../waveform/trace.ts";

/** A line that idles high. */
export type UartLine = Pick<TraceChannel, "edges" | "initial">;

/** How well frames of one bit time explain a line. */
export interface Fit {
  /** In seconds, refined. */
  readonly bit: number;
  /** The share of the edges that lie in sound frames, less their distance from the bits' grid. */
  readonly score: number;
}

// deno-fmt-ignore
const USUAL_RATES = [
  50, 75, 110, 150, 300, 600, 1200, 2400, 4800, 9600, 14_400, 19_200, 28_800, 31_250, 38_400,
  57_600, 74_880, 76_800, 100_000, 115_200, 230_400, 250_000, 460_800, 500_000, 921_600, 1e6,
  1.5e6, 2e6, 3e6, 4e6,
];
/** An Uno's 115,200 baud is 2.1% fast. */
const USUAL_WITHIN = 0.025;
const SURVEYED_EDGES = 4000;
const TRIED_WIDTHS = 5;
/** Under this score, a line is no UART. Random edges reach about 0.2. */
const LEAST_SCORE = 0.5;
const EQUAL_SCORES = 0.02;
/** A narrower pulse earns no score, but does not spoil its frame. */
const GLITCH_BITS = 0.2;
/** A frame on the grid speaks for a rate even where it has a framing error. */
const LOW_STOP_WORTH = 0.5;
/** Under this score, much of a line is left unexplained. */
export const SURE_SCORE = 0.75;

/** The usual rate that a sender at this rate was set to, if there is one. */
export function usualRate(baud: number): number | undefined {
  const off = (rate: number) => Math.abs(baud / rate - 1);
  const nearest = USUAL_RATES.reduce((best, rate) => off(rate) < off(best) ? rate : best);
  return off(nearest) <= USUAL_WITHIN ? nearest : undefined;
}

/** `payload` is the number of bits between the start bit and the stop bit. */
function fitOnce(line: UartLine, bit: number, payload: number, resolution: number): Fit {
  const { edges } = line;
  const count = Math.min(edges.length, SURVEYED_EDGES);
  const reach = Math.min(0.45, Math.max(0.3, 0.1 + resolution / bit));
  let sound = 0, products = 0, squares = 0;
  for (let first = line.initial ? 0 : 1; first < count;) {
    let next = first + 1, last = 0, worth = 1, product = 0, square = 0, onGrid = true;
    for (; next < edges.length && edges[next] - edges[first] <= (payload + 1.5) * bit; next++) {
      if (edges[next + 1] - edges[next] < GLITCH_BITS * bit) {
        next++;
        continue;
      }
      const offset = edges[next] - edges[first], bits = Math.round(offset / bit);
      const distance = Math.abs(offset / bit - bits);
      if (bits === last || distance > reach) onGrid = false;
      last = bits;
      worth += 1 - distance;
      product += offset * bits;
      square += bits * bits;
    }
    const stopsHigh = (next - first) % 2 === 0;
    if (onGrid && square > 0) {
      sound += stopsHigh ? worth : worth * LOW_STOP_WORTH;
      products += product;
      squares += square;
    }
    first = stopsHigh ? next : next + 1;
  }
  return { bit: squares > 0 ? products / squares : bit, score: Math.min(1, sound / count) || 0 };
}

/** Refines a bit time that is about right. */
export function fitBit(line: UartLine, bit: number, payload: number, resolution: number): Fit {
  let fit = fitOnce(line, bit, payload, resolution);
  for (let round = 0; round < 3; round++) fit = fitOnce(line, fit.bit, payload, resolution);
  return fit;
}

/** The mean widths of the shortest kinds of pulse. The very shortest may be glitches. */
function shortWidths({ edges }: UartLine): number[] {
  const length = Math.max(0, Math.min(edges.length, SURVEYED_EDGES) - 1);
  const widths = Float64Array.from({ length }, (_, at) => edges[at + 1] - edges[at]).sort();
  const means: number[] = [];
  for (let from = 0, to = 0; from < length && means.length < TRIED_WIDTHS; from = to) {
    let sum = 0;
    while (to < length && widths[to] <= 1.4 * widths[from]) sum += widths[to++];
    if (sum > 0 && to - from >= length / 100) means.push(sum / (to - from));
  }
  return means;
}

/**
 * The bit times that explain a line equally well, the likeliest first: a usual rate before any
 * other, and a slow one before a fast one. Empty where none explains it.
 */
export function findBits(line: UartLine, payloads: number[], resolution: number): Fit[] {
  // The shortest pulse is several bits long where the data has no lone bit.
  const tried = shortWidths(line).flatMap((width, rank) =>
    Array.from({ length: rank === 0 ? 9 : 2 }, (_, index) => width / (index + 1))
  ).flatMap((bit) => [bit, bit * 0.94, bit * 1.06]);
  // Any edges lie on a grid as fine as the samples, so such a fit has to be flawless.
  const fits = tried.flatMap((bit) => payloads.map((size) => fitBit(line, bit, size, resolution)))
    .filter(({ bit, score }) => bit > 2.5 * resolution || bit > 0.99 * resolution && score > 0.98)
    .sort((a, b) => b.score - a.score);
  const least = Math.max(LEAST_SCORE, (fits[0]?.score ?? 0) - EQUAL_SCORES);
  const best: Fit[] = [];
  for (const fit of fits.filter(({ score }) => score >= least)) {
    if (best.every(({ bit }) => Math.abs(fit.bit / bit - 1) > 0.05)) best.push(fit);
  }
  const isUsual = ({ bit }: Fit) => +(usualRate(1 / bit) !== undefined);
  return best.sort((a, b) => isUsual(b) - isUsual(a) || b.bit - a.bit);
}
