// The one wire of WS2812 and SK6812 LEDs: a short high pulse is a 0, and a long one a 1.
import { checkOptions } from "../../../base/checks.ts";
import { UsageError } from "../../../base/errors.ts";
import { withPrefix } from "../../../base/format.ts";
import { quoted } from "../../../base/text.ts";
import type { Span, Trace } from "../waveform/trace.ts";
import {
  type BusError,
  type DecodedItem,
  type Decoding,
  trafficOf,
  usualPeriod,
} from "./decoding.ts";
import { type LineName, onlyLine, traceNotes } from "./lines.ts";

/** How `decodeWs2812` reads a line. */
export interface Ws2812Options {
  /** By default the only channel that has edges. */
  readonly channel?: LineName;
  /** The order of the colours on the wire: "GRB" by default, or such as "RGB" or "GRBW". */
  readonly order?: string;
}

/** What a strip was sent between two resets. */
export interface Ws2812Frame extends Span {
  /** From the first LED on, as 0xRRGGBB, or 0xWWRRGGBB with white. */
  readonly colours: number[];
}

/** The shortest and the longest of some times, in seconds. */
export interface TimeRange {
  /** The shortest. */
  readonly min: number;
  /** The longest. */
  readonly max: number;
}

/** What a strip of LEDs was sent. */
export interface Ws2812Decoding extends Decoding {
  /** In order of time. */
  readonly frames: readonly Ws2812Frame[];
  /** The high time of a 0 and of a 1, and a whole bit's time; null for what never came. */
  readonly timing: Readonly<Record<"zero" | "one" | "bit", TimeRange | null>>;
}

/** A WS2812B's 0 is high for at most 550 ns. An SK6812's 1 is high for 600 ns. */
const LONGEST_ZERO = 551e-9;
/** A WS2811 at 400 kHz has bits of 2.5 µs, with a 0 of 500 ns and a 1 of 1.2 µs. */
const SLOW = { leastBit: 2.2e-6, longestZero: 850e-9 };
/** No such LED has a pulse outside these. */
const PULSE = { min: 100e-9, max: 2.1e-6 };
const RESET = 50e-6;
const COARSEST_RESOLUTION = 251e-9;

/** Where each bit on the wire goes in a colour. */
function placesOf(order: string): number[] {
  const letters = [...String(order).toUpperCase()];
  if (!/^BGRW?$/.test(letters.toSorted().join(""))) {
    throw new UsageError(
      `Cannot use ${quoted(order)} as an order of colours\nWrite it like GRB, RGB or GRBW.`,
    );
  }
  return letters.flatMap((letter) =>
    Array.from({ length: 8 }, (_, bit) => "BGRW".indexOf(letter) * 8 + 7 - bit)
  );
}

function widen(range: { min: number; max: number }, time: number): void {
  if (time < range.min) range.min = time;
  if (time > range.max) range.max = time;
}

/**
 * The colours that a strip of LEDs was sent, frame by frame, with the timing of their bits.
 *
 * @example
 * ```ts
 * import { decodeWs2812, expect, readCapture } from "gridbench";
 *
 * const { frames } = decodeWs2812(await readCapture("strip.vcd"));
 * expect(frames[0].colours).toEqual([0xff0000, 0x0000ff]); // red, then blue
 * ```
 */
export function decodeWs2812(trace: Trace, options: Ws2812Options = {}): Ws2812Decoding {
  checkOptions("decodeWs2812", options, ["channel", "order"]);
  const line = onlyLine(trace, options.channel), { edges } = line;
  const places = placesOf(options.order ?? "GRB");
  const period = usualPeriod(edges, trace.resolution);
  const longestZero = period > SLOW.leastBit ? SLOW.longestZero : LONGEST_ZERO;
  const [zero, one, bit] = [0, 1, 2].map(() => ({ min: Infinity, max: -Infinity }));
  const items: DecodedItem[] = [], errors: BusError[] = [];
  const frames: { start: number; end: number; colours: number[] }[] = [];
  let frame: typeof frames[number] | undefined;
  let count = 0, value = 0, start = 0;
  for (let at = +line.initial; at + 1 < edges.length; at += 2) {
    const rise = edges[at], fall = edges[at + 1], high = fall - rise;
    if (count === 0) {
      start = rise;
      value = 0;
    }
    if (high < PULSE.min || high > PULSE.max) {
      errors.push({ kind: "timing", start: rise, end: fall });
    }
    widen(high > longestZero ? one : zero, high);
    if (high > longestZero) value |= 1 << places[count];
    if (++count === places.length) {
      const end = rise + Math.max(period, high);
      items.push({ start, end, value: value >>> 0 });
      if (!frame) frames.push(frame = { start, end, colours: [] });
      frame.end = end;
      frame.colours.push(value >>> 0);
      count = 0;
    }
    if (at + 3 < edges.length && edges[at + 2] - fall < RESET) widen(bit, edges[at + 2] - rise);
    else {
      // A colour that the end of the recording cuts off is no fault of the strip.
      if (count > 0 && trace.end - fall >= RESET) {
        errors.push({ kind: "partial", start, end: fall });
      }
      [count, frame] = [0, undefined];
    }
  }

  const notes = traceNotes(trace, [line]);
  if (trace.resolution > COARSEST_RESOLUTION) {
    const step = withPrefix(trace.resolution, "s");
    notes.push(`Steps of ${step} cannot tell a 0 from a 1 for sure. Record at 8 MHz or more.`);
  }
  if (errors.some(({ kind }) => kind === "partial")) {
    notes.push(`A frame is no whole number of ${places.length}-bit LEDs, so it may be shifted.`);
  }
  const seen = (range: TimeRange) => range.max >= range.min ? range : null;
  return {
    lines: { data: line.name },
    frames,
    timing: { zero: seen(zero), one: seen(one), bit: seen(bit) },
    items,
    errors: errors.sort((a, b) => a.start - b.start),
    traffic: trafficOf(items, items.length * places.length / 8, period / 2),
    notes,
  };
}
