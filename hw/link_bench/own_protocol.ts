// Round trips of the device's own protocol: a command, timed until a pattern matches its reply.
import { DeviceError } from "../../base/errors.ts";
import { counted, withPrefix } from "../../base/format.ts";
import { excerpt } from "../../base/text.ts";
import { turnIfDue } from "../links/event_loop.ts";
import { bitsPerFrame } from "../links/line.ts";
import type { Link } from "../links/link.ts";
import { Meter } from "./meter.ts";
import type { Plan } from "./options.ts";
import { isText, quoteBytes } from "./recognition/quoting.ts";
import {
  leaveToRead,
  RESTART_SECONDS,
  type RunCounts,
  type RunEnd,
  untilFailure,
} from "./run_counts.ts";

const DEFAULT_TIMEOUT_SECONDS = 1;
/** A reply has ended after this much silence, which is more than an FTDI adapter's timer. */
const QUIET_SECONDS = 0.02;
/** The first replies show how the others end, so they get longer. */
const FIRST_QUIET_SECONDS = 0.1;
/** A device that is not quiet after this long never will be. */
const LONGEST_REST_SECONDS = 0.5;
const MISSES_IN_A_ROW = 3;
/** Only so much of a reply's end is searched. */
const LONGEST_REPLY = 8192;

/** The text that has come since a command went out. */
class Reply {
  text = "";
  /** Its first bytes, for a message. */
  readonly bytes: number[] = [];
  readonly #decoder: TextDecoder | undefined;

  /** A pattern that names a byte from \x80 on is about bytes, not about UTF-8. */
  constructor(pattern: RegExp) {
    if (!/\\x[89a-f]/i.test(pattern.source)) this.#decoder = new TextDecoder();
  }

  add(bytes: Uint8Array): void {
    const last = bytes.subarray(-LONGEST_REPLY);
    const text = this.#decoder?.decode(last, { stream: true }) ?? String.fromCharCode(...last);
    this.text = (this.text + text).slice(-LONGEST_REPLY);
    this.bytes.push(...bytes.subarray(0, Math.max(0, 256 - this.bytes.length)));
  }

  count(character: string): number {
    return this.text.split(character).length - 1;
  }

  quoted(): string {
    const bytes = Uint8Array.from(this.bytes);
    return isText(bytes) ? excerpt(this.text.trim()) : quoteBytes(bytes);
  }
}

class Dialogue {
  readonly #scratch = new Uint8Array(65_536);
  readonly #timeout: number;
  readonly #frames: number;
  #meter: Meter;
  #sent = 0;
  #received = 0;
  #matched = 0;
  #missed = 0;
  #sample = "";
  #firstMiss: Reply | undefined;
  #chatters = false;
  /** How a whole reply ends, as an early one showed: after so many of this character. */
  #ending: { character: string; count: number } | undefined;

  constructor(
    readonly link: Link,
    readonly plan: Plan,
    readonly command: Uint8Array,
    readonly pattern: RegExp,
  ) {
    const frameSeconds = bitsPerFrame(link.line) / link.line.baud;
    this.#frames = 4 * frameSeconds;
    this.#timeout = plan.timeout ?? DEFAULT_TIMEOUT_SECONDS + command.length * frameSeconds;
    this.#meter = new Meter(link, plan);
  }

  async run(): Promise<RunCounts> {
    await this.#awaitDevice();
    const meter = this.#meter = new Meter(this.link, this.plan);
    const end = await untilFailure(() => this.#converse(), this.plan.signal);
    const missed = this.#missed;
    return {
      ...end,
      ...meter.finish(this.#matched * this.command.length),
      ...{ lost: NaN, corrupted: NaN, extra: NaN },
      bytesSent: this.#sent,
      bytesReceived: this.#received,
      packet: this.command.length,
      latency: meter.latency(),
      replies: { count: this.#matched, missed, sample: this.#sample },
      notes: [
        missed > 0 &&
        `${counted(missed, "command")} got no match in ${withPrefix(this.#timeout, "s", 3)}. ` +
          `The first of them got ${this.#firstMiss?.text ? this.#firstMiss.quoted() : "nothing"}.`,
        this.#chatters &&
        "The device also sends without being asked. If the pattern matches that, " +
          "the round trips are too short.",
      ].filter((note) => note !== false),
    };
  }

  /** Repeats the command while a board may still be starting. Its first reply is no sample. */
  async #awaitDevice(): Promise<void> {
    const { link: { clock, name }, plan: { signal } } = this;
    const deadline = clock.now() + RESTART_SECONDS;
    let heard: Reply | undefined;
    for (let tries = 0; !signal?.aborted && (tries === 0 || clock.now() < deadline); tries++) {
      const { reply, seconds } = await this.#ask();
      if (reply.text) heard = reply;
      if (seconds === undefined) continue;
      // After several tries there may be several replies, and a greeting before them.
      await this.#readRest(reply, tries === 0 ? FIRST_QUIET_SECONDS : this.#timeout / 2);
      this.#sample = reply.quoted();
      return;
    }
    const ending = /[\r\n]/.test(String.fromCharCode(this.command.at(-1)!))
      ? ""
      : " The command has no line ending: if the device wants one, add \\r or \\n to --send.";
    const [what, wayOut] = !heard ? ["nothing came back", "Check the wiring and the baud rate."] : [
      `it sent ${heard.quoted()}, which does not match ${this.pattern.source}`,
      isText(Uint8Array.from(heard.bytes))
        ? "Check --expect, which is a regular expression."
        : "If that should be text, the baud rate or framing may be wrong.",
    ];
    throw new DeviceError(`Cannot time ${name}: ${what}\n${wayOut}${ending}`);
  }

  async #converse(): Promise<RunEnd | undefined> {
    const { link, plan } = this, meter = this.#meter;
    const asked = () => (this.#matched + this.#missed) * this.command.length;
    let misses = 0, learning = true;
    while (asked() < plan.bytes && meter.elapsed() < plan.duration && !plan.signal?.aborted) {
      const turn = turnIfDue(10);
      if (turn) await turn;
      const { reply, seconds } = await this.#ask();
      if (seconds !== undefined) {
        misses = 0;
        this.#record(seconds);
        await this.#readRest(reply, learning ? FIRST_QUIET_SECONDS : QUIET_SECONDS);
        if (learning) this.#learnEnding(reply);
        learning = false;
      } else if (!plan.signal?.aborted) {
        this.#missed++;
        this.#firstMiss ??= reply;
        misses = reply.text ? 0 : misses + 1;
        if (misses === MISSES_IN_A_ROW) {
          const error = `Lost ${link.name}: ${misses} commands in a row got no reply\n` +
            "Check its cable and power; if it is only slow, raise --timeout.";
          return { ended: "silent", error };
        }
        // A reply that comes now must not pass for a quick one to the next command.
        if (!reply.text) await this.#read(new Reply(this.pattern), this.#timeout);
        await this.#readRest(new Reply(this.pattern), QUIET_SECONDS);
      }
      meter.record(meter.elapsed(), this.#matched * this.command.length);
    }
  }

  #learnEnding(reply: Reply): void {
    const character = reply.text.at(-1)!;
    if (/[\r\n]/.test(character)) this.#ending = { character, count: reply.count(character) };
    this.#sample = reply.quoted();
  }

  #record(seconds: number): void {
    this.#matched++;
    this.#meter.recordRoundTrip(seconds);
  }

  /** One command. `seconds` is undefined where no match came in time. */
  async #ask(): Promise<{ reply: Reply; seconds?: number }> {
    const { link, link: { clock }, pattern } = this, reply = new Reply(pattern);
    const before = new Reply(pattern);
    await this.#read(before, 0);
    if (this.#matched > 0 && pattern.test(before.text)) this.#chatters = true;
    const start = clock.now(), deadline = start + this.#timeout;
    link.write(this.command).catch(leaveToRead);
    this.#sent += this.command.length;
    for (let now = start; now < deadline;) {
      const bytes = await link.read(deadline - now, this.plan.signal, this.#scratch);
      now = clock.now();
      if (bytes.length === 0) break;
      this.#received += bytes.length;
      reply.add(bytes);
      if (pattern.test(reply.text)) return { reply, seconds: now - start };
    }
    return { reply };
  }

  /** Reads what follows the match, which must neither delay the next reply nor pass for it. */
  async #readRest(reply: Reply, quietSeconds: number): Promise<void> {
    const { clock } = this.link, ending = this.#ending;
    const deadline = clock.now() + LONGEST_REST_SECONDS + 256 * this.#frames;
    const isWhole = () =>
      ending && reply.text.endsWith(ending.character) &&
      reply.count(ending.character) >= ending.count;
    while (!isWhole() && await this.#read(reply, quietSeconds + this.#frames)) {
      if (clock.now() > deadline) return void (this.#chatters = true);
    }
  }

  /** Whether anything came. */
  async #read(reply: Reply, seconds: number): Promise<boolean> {
    const bytes = await this.link.read(seconds, this.plan.signal, this.#scratch);
    this.#received += bytes.length;
    if (bytes.length > 0) reply.add(bytes);
    return bytes.length > 0;
  }
}

/** Sends `command` again and again, each time after the whole reply to the last one. */
export function runOwnProtocol(
  link: Link,
  plan: Plan,
  command: Uint8Array,
  pattern: RegExp,
): Promise<RunCounts> {
  return new Dialogue(link, plan, command, pattern).run();
}
