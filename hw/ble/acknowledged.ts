// A transfer in text commands, each of which is acknowledged before the next is sent.
import { checkOptions } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { type Duration, toCount, toSeconds } from "../../base/units.ts";
import { LatencyRecord } from "../link_bench/latency_record.ts";
import { Meter } from "../link_bench/meter.ts";
import type { Latency, LinkInterval } from "../link_bench/result.ts";
import type { ClockKind } from "../links/clock.ts";
import type { Link } from "../links/link.ts";
import {
  Dialogue,
  type Expectation,
  type Failure,
  type LinePattern,
  type TransferStop,
} from "./dialogue.ts";

/** How much an acknowledged transfer sends, and when it gives up. */
export interface TransferSize {
  /** The whole payload. The default is 500,000. */
  readonly bytes?: number | string;
  /** Payload bytes a command. The default is 150. */
  readonly packet?: number | string;
  /** For each acknowledgement. The default is 5 s. */
  readonly timeout?: Duration;
  /** Ends the run early, with the result so far. */
  readonly signal?: AbortSignal;
}

/** A protocol in which each command carries a packet, and waits for a line that confirms it. */
export interface AcknowledgedOptions extends TransferSize {
  /** The text that carries one packet of digits, with its line ending. */
  readonly command: (payload: string) => string;
  /** The line that confirms a packet. A string must be the whole line. */
  readonly acknowledgement: LinePattern;
  /** A line that ends the run. The default is one that begins with ERROR. */
  readonly refusal?: LinePattern;
  /** A line that says that the far peer has gone. */
  readonly disconnect?: LinePattern;
}

/** The figures of a transfer in acknowledged packets. */
export interface AcknowledgedResult {
  /** As the user named it. */
  readonly device: string;
  /** The clock by which the times were taken. */
  readonly clock: ClockKind;
  /** Anything but "complete" means that the figures are of a part of the transfer. */
  readonly ended: "complete" | TransferStop;
  /** Why the device ended the run. */
  readonly error?: string;
  /** Payload bytes a command. */
  readonly packet: number;
  /** Those that were acknowledged. Every figure below counts these alone. */
  readonly packets: number;
  /** The payload alone. */
  readonly bytes: number;
  /** The whole commands, as they went over the serial line. */
  readonly wireBytes: number;
  /** How long the transfer took, without any setting up. */
  readonly seconds: number;
  /** The payload's rate. */
  readonly bytesPerSecond: number;
  /** The rate of the whole commands. */
  readonly wireBytesPerSecond: number;
  /** From a command to its acknowledgement. Null where none came. */
  readonly packetTime: Latency | null;
  /** The payload's rate over time. */
  readonly intervals: LinkInterval[];
}

export const SIZE_KEYS = ["bytes", "packet", "timeout", "signal"];
export const ERROR_LINE = /^ERROR\b/;
/** The dongle maker's own measurement uses these two. */
const DEFAULT_BYTES = 500_000, DEFAULT_PACKET = 150;
const DEFAULT_TIMEOUT = 5, INTERVAL_SECONDS = 1;
/** An echoed command must still fit in a line. */
const LONGEST_PACKET = 32_768;

export function toTimeout(timeout: Duration): number {
  const seconds = toSeconds(timeout);
  if (seconds > 0) return seconds;
  throw new UsageError("Cannot use a timeout of zero\nWrite it like 5s.");
}

/** Checks a transfer's sizes, before anything is sent. */
export function toPlan(options: TransferSize, longestPacket = LONGEST_PACKET) {
  const packet = toCount(options.packet ?? DEFAULT_PACKET, "a packet length");
  if (packet > longestPacket) {
    throw new UsageError(`Cannot send packets of ${packet} bytes\nGive 1 to ${longestPacket}.`);
  }
  const bytes = toCount(options.bytes ?? DEFAULT_BYTES, "a number of bytes");
  return { bytes, packet, timeout: toTimeout(options.timeout ?? DEFAULT_TIMEOUT) };
}

/** The payload is 0123456789 over and over, so that a peer can tell a gap. */
function digits(position: number, length: number): string {
  return "0123456789".repeat(length / 10 + 2).slice(position % 10, position % 10 + length);
}

/** Runs the transfer. Whatever stops it, the result covers the packets that were acknowledged. */
export async function sendPackets(
  dialogue: Dialogue,
  options: Omit<AcknowledgedOptions, "acknowledgement"> & {
    acknowledgement: Expectation["answer"];
  },
): Promise<AcknowledgedResult> {
  const { command, acknowledgement: answer, refusal = ERROR_LINE, disconnect, signal } = options;
  const { link } = dialogue, { bytes: total, packet, timeout } = toPlan(options);
  const meter = new Meter(link, { bytes: total, duration: Infinity, interval: INTERVAL_SECONDS });
  const times = new LatencyRecord(), encoder = new TextEncoder();
  let packets = 0, bytes = 0, wireBytes = 0, failure: Failure | undefined;
  while (bytes < total && !signal?.aborted) {
    const length = Math.min(packet, total - bytes), text = command(digits(bytes, length));
    const sentAt = meter.elapsed();
    failure = await dialogue.ask(text, { answer, refusal, disconnect, timeout, signal });
    if (failure) break;
    times.add(meter.elapsed() - sentAt);
    meter.record(meter.elapsed(), bytes += length);
    wireBytes += encoder.encode(text).length;
    packets++;
  }
  const { seconds, intervals } = meter.finish(bytes);
  const ended = failure?.ended ?? (bytes < total ? "interrupted" : "complete");
  const place = `packet ${packets + 1} of ${Math.ceil(total / packet)}`;
  return {
    device: link.name,
    clock: link.clock.kind,
    ended,
    ...failure && ended !== "interrupted" &&
      { error: `Cannot send ${place} through ${link.name}: ${failure.why}` },
    packet,
    packets,
    bytes,
    wireBytes,
    seconds,
    bytesPerSecond: seconds > 0 ? bytes / seconds : 0,
    wireBytesPerSecond: seconds > 0 ? wireBytes / seconds : 0,
    packetTime: times.summary() ?? null,
    intervals,
  };
}

export async function measureAcknowledged(
  link: Link,
  options: AcknowledgedOptions,
): Promise<AcknowledgedResult> {
  const keys = [...SIZE_KEYS, "command", "acknowledgement", "refusal", "disconnect"];
  checkOptions("the transfer", options ?? {}, keys);
  if (typeof options?.command !== "function" || !options.acknowledgement) {
    throw new UsageError(
      "Cannot transfer without a command and its acknowledgement\n" +
        'Write it like { command: (data) => `SEND ${data}\\r`, acknowledgement: "OK" }.',
    );
  }
  const dialogue = new Dialogue(link);
  await dialogue.drain();
  return sendPackets(dialogue, options);
}
