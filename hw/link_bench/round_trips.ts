// Latency mode: one question at a time, each timed until its whole answer is back.
import { MessageParser, Sysex, sysex } from "../firmata/protocol.ts";
import { turnIfDue } from "../links/event_loop.ts";
import { bitsPerFrame, type LineSettings } from "../links/line.ts";
import type { Link } from "../links/link.ts";
import { PatternChecker } from "./checker.ts";
import { Meter } from "./meter.ts";
import type { Plan } from "./options.ts";
import { patternAt } from "./pattern.ts";
import {
  fellSilent,
  leaveToRead,
  type RunCounts,
  SILENT_SECONDS,
  takeBackUnsent,
  untilFailure,
  USB_PACKET,
} from "./run_counts.ts";

/** Under the second of silence after which our firmware leaves its test. */
const PATIENCE_SECONDS = 0.5;
/** How long the rest of a wrong answer may take, before the next question goes out. */
const SETTLE_SECONDS = 0.02;
/** A last question that fills no USB packet, and is long enough to find its place in the pattern. */
const NUDGE_BYTES = 5;

/** A kind of question, and the judge of its answers. */
export interface Exchange {
  readonly packet: number;
  /** Bytes of the answers that were right. */
  readonly good: number;
  next(sent: number, left: number): Uint8Array;
  /** Says whether the answer is whole, and if so whether it is right. */
  hear(bytes: Uint8Array): "right" | "wrong" | undefined;
  /** `sent` counts the bytes whose answers had their time. */
  finish(sent: number): Pick<RunCounts, "lost" | "corrupted" | "extra" | "profile">;
}

export class EchoExchange implements Exchange {
  readonly #checker: PatternChecker;
  #question: Uint8Array = new Uint8Array();
  #heard = 0;
  #right = true;

  constructor(readonly packet: number, private readonly dataBits: number) {
    this.#checker = new PatternChecker(dataBits);
  }

  get good(): number {
    return this.#checker.good;
  }

  next(sent: number, left: number): Uint8Array {
    this.#heard = 0;
    this.#right = true;
    return this.#question = patternAt(sent, Math.min(this.packet, left), this.dataBits);
  }

  hear(bytes: Uint8Array): "right" | "wrong" | undefined {
    this.#checker.push(bytes);
    // A late answer to an earlier question must not pass for a quick one.
    for (const byte of bytes) if (byte !== this.#question[this.#heard++]) this.#right = false;
    if (this.#heard >= this.#question.length) return this.#right ? "right" : "wrong";
  }

  finish(sent: number): PatternChecker {
    this.#checker.finish(sent);
    return this.#checker;
  }
}

/** F0 6D pin F7; the reply has the pin's mode and state too. */
const PING_BYTES = 4;
/** Every Firmata board has these pins. Asking about each in turn tells late replies apart. */
const PING_PINS = [2, 3, 4, 5, 6, 7];

/** Firmata has no echo, so a pin state query serves. A reply that is harmed counts as lost. */
export class PingExchange implements Exchange {
  readonly packet = PING_BYTES;
  good = 0;
  readonly #parser = new MessageParser();
  #pin = 0;

  next(sent: number): Uint8Array {
    this.#pin = PING_PINS[sent / PING_BYTES % PING_PINS.length];
    return Uint8Array.from(sysex(Sysex.pinStateQuery, this.#pin));
  }

  hear(bytes: Uint8Array): "right" | undefined {
    const replies = [...this.#parser.push(bytes)].filter(({ id, data }) =>
      id === Sysex.pinStateReply && PING_PINS.includes(data[0])
    );
    this.good += replies.length * PING_BYTES;
    if (replies.some(({ data }) => data[0] === this.#pin)) return "right";
  }

  finish(sent: number): Pick<RunCounts, "lost" | "corrupted" | "extra"> {
    return { lost: Math.max(0, sent - this.good), corrupted: 0, extra: 0 };
  }
}

export async function runRoundTrips(
  link: Link,
  { line, roundTrip }: { line: LineSettings; roundTrip: number },
  exchange: Exchange,
  plan: Plan,
): Promise<RunCounts> {
  const slack = 2 * roundTrip + 2 * exchange.packet * bitsPerFrame(line) / line.baud;
  const meter = new Meter(link, plan);
  const scratch = new Uint8Array(65_536);
  let sent = 0, awaited = 0, received = 0, late = 0, heardAt = 0, now = 0;

  /** Reads until the exchange has a verdict, or `seconds` have passed. */
  async function listen(seconds: number, untilVerdict = true): Promise<string | undefined> {
    for (const deadline = now + seconds; now < deadline;) {
      const bytes = await link.read(deadline - now, undefined, scratch);
      now = meter.elapsed();
      if (bytes.length === 0) return;
      received += bytes.length;
      const before = exchange.good, verdict = exchange.hear(bytes);
      if (verdict || exchange.good > before) heardAt = now;
      if (verdict && untilVerdict) return verdict;
    }
  }

  /** One question of at most `most` bytes. Gives its round trip, if the answer was right. */
  async function ask(most: number): Promise<number | undefined> {
    const question = exchange.next(sent, most), start = now = meter.elapsed();
    const owedUpTo = exchange.good < sent ? sent : Infinity;
    link.write(question).catch(leaveToRead);
    sent += question.length;
    const verdict = await listen(PATIENCE_SECONDS + slack), seconds = now - start;
    awaited = sent;
    if (verdict === "wrong") await listen(SETTLE_SECONDS + slack, false);
    if (exchange.good >= owedUpTo) late++;
    if (verdict === "right") return seconds;
  }

  const end = await untilFailure(async () => {
    while (sent < plan.bytes && now < plan.duration && !plan.signal?.aborted) {
      // Between round trips, so that the link need not give the event loop its turn within one.
      const turn = turnIfDue(10);
      if (turn) await turn;
      const seconds = await ask(plan.bytes - sent);
      if (seconds !== undefined) meter.recordRoundTrip(seconds);
      meter.record(now, exchange.good);
      if (now - heardAt > SILENT_SECONDS + slack) return fellSilent(link.name);
    }
    await listen(exchange.good < sent ? PATIENCE_SECONDS : SETTLE_SECONDS, false);
    // An answer that is only held back comes with the next one, and must not count as lost.
    const owed = sent - exchange.good, mayBeHeld = late > 0 || owed % USB_PACKET === 0;
    if (owed > 0 && owed <= exchange.packet && mayBeHeld) await ask(NUDGE_BYTES);
  }, plan.signal);

  const unsent = end.ended === "silent" ? Math.min(takeBackUnsent(link), sent - exchange.good) : 0;
  const { lost, corrupted, extra, profile } = exchange.finish(awaited - unsent);
  return {
    ...end,
    ...meter.finish(exchange.good),
    ...{ lost, corrupted, extra, profile, late, unsent },
    bytesSent: sent - unsent,
    bytesReceived: received,
    packet: exchange.packet,
    latency: meter.latency(),
  };
}
