import type { ClockKind } from "../links/clock.ts";
import type { Link } from "../links/link.ts";
import { type Duration, toCount, toSeconds } from "../units.ts";
import { PatternChecker } from "./checker.ts";
import { startEcho } from "./far_end.ts";
import { patternAt } from "./pattern.ts";

export interface LinkBenchOptions {
  readonly baud?: number | string;
  /** How much to send; without it, the test sends for `duration`, two seconds by default. */
  readonly bytes?: number | string;
  readonly duration?: Duration;
  /** Ends the test early, with the result so far. */
  readonly signal?: AbortSignal;
}

export interface LinkResult {
  device: string;
  mode: "echo";
  clock: ClockKind;
  seconds: number;
  bytesSent: number;
  bytesReceived: number;
  /** Bytes that came back right. */
  bytesPerSecond: number;
  /** Of what the line can carry; null where the link ignores its baud rate. */
  lineShare: number | null;
  lost: number;
  corrupted: number;
  extra: number;
  intervals: { start: number; end: number; bytes: number; bytesPerSecond: number }[];
  notes: string[];
}

const INTERVAL_SECONDS = 0.5;
/** Bytes that stay away this long are lost. */
const PATIENCE_SECONDS = 0.2;
const BITS_PER_FRAME = 10;

/** Sends a pattern to a far end that echoes it, and checks every byte that comes back. */
export async function benchmarkLink(
  link: Link,
  options: LinkBenchOptions = {},
): Promise<LinkResult> {
  const total = options.bytes === undefined ? Infinity : toCount(options.bytes, "a byte count");
  const duration = options.duration === undefined && total < Infinity
    ? Infinity
    : toSeconds(options.duration ?? 2);
  const far = await startEcho(link, toCount(options.baud ?? link.line.baud, "a baud rate"));
  const { clock } = link;
  const checker = new PatternChecker();
  const intervals: LinkResult["intervals"] = [];
  const start = clock.now();
  let sent = 0, received = 0, givenUp = 0, seconds = 0, counted = 0;
  const closeInterval = () => {
    const from = intervals.at(-1)?.end ?? 0, bytes = received - counted;
    intervals.push({ start: from, end: seconds, bytes, bytesPerSecond: bytes / (seconds - from) });
    counted = received;
  };

  for (;;) {
    const sending = sent < total && clock.now() - start < duration && !options.signal?.aborted;
    const inFlight = Math.max(0, sent - received - givenUp);
    if (!sending && inFlight === 0) break;
    if (sending && inFlight <= far.window / 2) {
      const packet = patternAt(sent, Math.min(far.window - inFlight, total - sent));
      await link.write(packet);
      sent += packet.length;
    }
    const bytes = await link.read(PATIENCE_SECONDS);
    if (bytes.length === 0) {
      givenUp = sent - received;
      continue;
    }
    seconds = clock.now() - start;
    received += bytes.length;
    checker.push(bytes);
    if (seconds >= (intervals.length + 1) * INTERVAL_SECONDS) closeInterval();
  }
  if (received > counted) closeInterval();
  checker.finish(sent);
  await far.release();

  const { lost, corrupted, extra } = checker;
  const bytesPerSecond = seconds > 0 ? (received - corrupted - extra) / seconds : 0;
  const share = bytesPerSecond * BITS_PER_FRAME / far.baud;
  const unpaced = share > 1.05;
  return {
    device: link.name,
    mode: "echo",
    clock: clock.kind,
    seconds,
    bytesSent: sent,
    bytesReceived: received,
    bytesPerSecond,
    lineShare: unpaced ? null : share,
    lost,
    corrupted,
    extra,
    intervals,
    notes: unpaced
      ? [`The rate is above what ${far.baud} baud can carry: this link ignores the baud rate.`]
      : [],
  };
}
