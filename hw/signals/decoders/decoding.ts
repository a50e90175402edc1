// What every bus decoder gives, and how the traffic on a bus is counted.
import type { Span } from "../waveform/trace.ts";

/** One byte, word or colour, and when it was on the wire. */
export interface DecodedItem extends Span {
  /** The byte or word; for an LED, its colour as 0xRRGGBB. */
  readonly value: number;
}

/** Something on the wire that breaks the protocol. */
export interface BusError extends Span {
  /**
   * UART has "framing" (a low stop bit), "parity", "break" and "glitch" (a start bit that did not
   * last). I²C has "nack", and WS2812 "timing". "partial" is a word that was broken off.
   */
  readonly kind: "framing" | "parity" | "break" | "glitch" | "nack" | "timing" | "partial";
}

/** How a bus was used, from the start of its first item to the end of its last. */
export interface Traffic {
  /** The data carried, without start, stop, parity, address and acknowledge bits. */
  readonly bytes: number;
  /** The length of that stretch. */
  readonly seconds: number;
  /** The throughput on the wire. */
  readonly bytesPerSecond: number;
  /** What the throughput would be with no idle time. */
  readonly capacity: number;
  /** The share of the stretch in which no item was on the wire, from 0 to 1. */
  readonly idle: number;
  /** The longest time between two items; null where they all follow each other at once. */
  readonly longestGap: Span | null;
}

/** What a decoder read from a trace. */
export interface Decoding<Item extends DecodedItem = DecodedItem> {
  /** The name of the channel that was read in each role, such as `{ clock: "D0" }`. */
  readonly lines: Readonly<Record<string, string>>;
  /** In order of time. An item with an error is listed too. */
  readonly items: readonly Item[];
  /** In order of time. */
  readonly errors: readonly BusError[];
  /** The throughput and the idle time. */
  readonly traffic: Traffic;
  /** What could make the result wrong. */
  readonly notes: readonly string[];
}

/** Gaps up to `slack` seconds come from sampling, and count as busy. */
export function trafficOf(items: readonly Span[], bytes: number, slack: number): Traffic {
  let gaps = 0;
  let longestGap: Span | null = null;
  for (let index = 1; index < items.length; index++) {
    const start = items[index - 1].end, end = items[index].start;
    if (end - start <= slack) continue;
    gaps += end - start;
    if (!longestGap || end - start > longestGap.end - longestGap.start) longestGap = { start, end };
  }
  const seconds = items.length > 0 ? items.at(-1)!.end - items[0].start : 0;
  if (!(seconds > 0)) {
    return { bytes, seconds, bytesPerSecond: 0, capacity: 0, idle: 1, longestGap };
  }
  return {
    bytes,
    seconds,
    bytesPerSecond: bytes / seconds,
    capacity: bytes / (seconds - gaps),
    idle: gaps / seconds,
    longestGap,
  };
}

const SURVEYED_PERIODS = 20_000;

/**
 * The usual time from an edge to the next one like it, and 0 without a period. It is the mean of
 * the periods near the median, since a sampled clock's median is off by up to a sample.
 */
export function usualPeriod(edges: readonly number[], resolution: number): number {
  const count = Math.max(0, Math.min(SURVEYED_PERIODS, edges.length - 2));
  if (count === 0) return 0;
  const periods = Float64Array.from({ length: count }, (_, at) => edges[at + 2] - edges[at]).sort();
  const median = periods[(count - 1) >> 1];
  const reach = Math.min(0.5 * median, Math.max(0.2 * median, 1.01 * resolution));
  const near = periods.filter((period) => Math.abs(period - median) <= reach);
  return near.reduce((sum, period) => sum + period, 0) / near.length;
}
