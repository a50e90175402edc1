import type { ClockKind } from "../links/clock.ts";

export const LINK_MODES = ["echo", "send", "receive", "latency"] as const;
export type LinkMode = typeof LINK_MODES[number];

export interface LinkInterval {
  start: number;
  end: number;
  bytes: number;
  bytesPerSecond: number;
}

/** Of the round trips that came back right, in seconds. */
export interface Latency {
  count: number;
  min: number;
  p50: number;
  p90: number;
  p99: number;
  max: number;
  mean: number;
  histogram: { from: number; to: number; count: number }[];
}

/** A "disconnected" link failed; a "silent" one is still open, but nothing comes any more. */
export type Ending = "complete" | "interrupted" | "disconnected" | "silent";

export interface LinkResult {
  device: string;
  /** "echo", the sketch's name, or null where nothing answered. */
  farEnd: string | null;
  mode: LinkMode;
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
  ended: Ending;
  /** Why a run ended "disconnected" or "silent". */
  error?: string;
  seconds: number;
  /** Of the pattern, by its sender: in receive mode that is the board. */
  bytesSent: number;
  /** By its receiver: in send mode that is the board. */
  bytesReceived: number;
  /** False where nothing told whether the bytes arrived. The three counts are then NaN. */
  confirmed: boolean;
  /** Bytes that arrived right, one way, after the warm-up. */
  bytesPerSecond: number;
  /** Data bits only. */
  bitsPerSecond: number;
  /** What the line can carry at this rate and framing, in bytes a second; null where unknown. */
  lineLimit: number | null;
  /** Null where the limit is unknown or the link ignores it, and in latency mode. */
  lineShare: number | null;
  lost: number;
  corrupted: number;
  extra: number;
  intervals: LinkInterval[];
  latency?: Latency;
  notes: string[];
}
