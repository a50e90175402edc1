import type { ClockKind } from "../links/clock.ts";
import type { LineCounts } from "./recognition/numbered_lines.ts";
import type { StreamContent } from "./recognition/stream_checker.ts";

export const LINK_MODES = ["echo", "send", "receive", "latency", "listen"] as const;

/**
 * What a run measures: throughput both ways ("echo") or one way ("send", "receive"), round trips
 * ("latency"), or what the device sends by itself ("listen").
 */
export type LinkMode = "echo" | "send" | "receive" | "latency" | "listen";

/** One step of a run's rate over time. */
export interface LinkInterval {
  /** In seconds from the start of the run. */
  start: number;
  /** Where the next one starts. */
  end: number;
  /** What arrived within it. */
  bytes: number;
  /** Over this step alone. */
  bytesPerSecond: number;
}

/** Of the round trips that came back right, in seconds. */
export interface Latency {
  /** How many were timed. */
  count: number;
  /** The quickest. */
  min: number;
  /** The median. */
  p50: number;
  /** Nine in ten took no longer. */
  p90: number;
  /** Ninety-nine in a hundred took no longer. */
  p99: number;
  /** The slowest. */
  max: number;
  /** A few slow ones raise it, where they leave `p50` alone. */
  mean: number;
  /** How many fell in each range of times, the quickest first. */
  histogram: { from: number; to: number; count: number }[];
}

/** A "disconnected" link failed; a "silent" one is still open, but nothing comes any more. */
export type LinkEnding = "complete" | "interrupted" | "disconnected" | "silent";

/** What one run of the link benchmark found. Times are in seconds. */
export interface LinkResult {
  /** As the user named it. */
  device: string;
  /** "echo", the sketch's name, or null where nothing answered. */
  farEnd: string | null;
  /** What was measured. With `expect` it is "latency". */
  mode: LinkMode;
  /** The clock that timed the run. */
  clock: ClockKind;
  /** As asked for. */
  baud: number;
  /** What the board says its UART makes of that; else the rate that the port was set to. */
  actualBaud: number;
  /** Such as "8N1". */
  framing: string;
  /** Bytes a write or a round trip; null where writes were as large as the window allowed. */
  packet: number | null;
  /** The most bytes in flight, as it stood at the end. */
  window: number | null;
  /** Anything but "complete" marks a partial result. */
  ended: LinkEnding;
  /** Why a run ended "disconnected" or "silent". */
  error?: string;
  /** The length of the run, without the search for the far end. */
  seconds: number;
  /** What left its sender. In receive mode that is the board; in listen mode only `send` counts. */
  bytesSent: number;
  /** By its receiver: in send mode that is the board. */
  bytesReceived: number;
  /** False where nothing told whether the bytes arrived whole. The three counts are then NaN. */
  confirmed: boolean;
  /** Bytes that arrived right, one way, after the warm-up. */
  bytesPerSecond: number;
  /** Data bits only. */
  bitsPerSecond: number;
  /** What the line can carry at this rate and framing, in bytes a second; null where unknown. */
  lineLimit: number | null;
  /** Null where the limit is unknown or the link ignores it, and in latency mode. */
  lineShare: number | null;
  /** Bytes that never arrived. Like the next two, NaN for numbered lines and with `expect`. */
  lost: number;
  /** Bytes that arrived changed. */
  corrupted: number;
  /** Bytes that arrived, but were never sent. */
  extra: number;
  /** The rate over time, in at most 240 steps. */
  intervals: LinkInterval[];
  /** In latency mode, where any round trip came back right. */
  latency?: Latency;
  /** In latency mode: answers that came whole, but only once the next question had gone out. */
  late?: number;
  /** With `expect`: the commands whose reply matched, those whose reply did not, and one reply. */
  replies?: { count: number; missed: number; sample: string };
  /** In listen mode, where anything came: what it was. */
  stream?: StreamContent & {
    /** True where the rate is the stream's even pace; else it is the mean over the run. */
    steady: boolean;
    /** The seconds before the first byte, which are no part of the run. */
    firstByteAfter: number;
  };
  /** In listen mode, for numbered lines. */
  lines?: LineCounts;
  /** In listen mode: the longest time without a byte, in seconds. */
  longestSilence?: number;
  /** What was seen to be wrong, and what may cause it. */
  notes: string[];
}
