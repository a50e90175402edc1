import { DeviceError } from "../../base/errors.ts";
import { claimLink } from "../links/claims.ts";
import { sleep } from "../links/clock.ts";
import type { Link } from "../links/link.ts";
import { Command, type Message, MessageParser, Sysex, sysex } from "./protocol.ts";

const REPLY_SECONDS = 2;
/** A wait is counted in slices, so time for which the script blocks the thread is one slice. */
const SLICE_SECONDS = 0.1;
/** Stays under the Arduino core's 64-byte receive buffer, with room for a query. */
const MOST_IN_FLIGHT = 56;
/** A steady stream asks this often how far the board has come, and need not stop for the answer. */
const RECEIPT_BYTES = 27;

/** Bytes that the board answers, and the id of the answer. */
export interface Query {
  readonly ask: readonly number[];
  readonly replyId: number;
}

/** Any Firmata board answers it, after it has carried out all that came before. */
export const PING: Query = { ask: sysex(Sysex.pinStateQuery, 2), replyId: Sysex.pinStateReply };

/** Speaks Firmata over a link. Calls must not overlap, `allOff` apart: `CommandQueue` sees to it. */
export class FirmataClient {
  /** All that has been heard, whether or not it made sense. */
  bytesHeard = 0;
  /** Why the board can no longer be used. */
  failure: unknown;
  onFailure: (error: unknown) => void = () => {};
  readonly #listeners = new Set<(message: Message) => void>();
  readonly #waits = new Set<AbortController>();
  readonly #stop = new AbortController();
  readonly #listening: Promise<void>;
  readonly #freeLink: () => void;
  /** Bytes since the start: those that were sent, and those known to have been carried out. */
  #sent = 0;
  #done = 0;
  /** For each version query that is still unanswered, `#sent` just after it. */
  #receipts: number[] = [];
  #turningOff = false;

  constructor(readonly link: Link) {
    this.#freeLink = claimLink(link, "a board");
    this.on(Command.version, () => this.#confirm(this.#receipts[0] ?? 0));
    this.on(Sysex.allOff, () => this.#turningOff = false);
    this.#listening = this.#listen().catch((error) => void this.fail(error));
  }

  /** Hears each message with that id. Returns the function that unsubscribes. */
  on(id: number, listener: (data: number[]) => void): () => void {
    const entry = (message: Message) => message.id === id && listener(message.data);
    this.#listeners.add(entry);
    return () => this.#listeners.delete(entry);
  }

  /** Whether the board is known to have carried out all that was sent. */
  get idle(): boolean {
    return !this.#turningOff && this.#done === this.#sent;
  }

  /** Whether the board can take that many bytes now. */
  hasRoom(bytes: number): boolean {
    const fits = bytes === 0 || this.#sent - this.#done + bytes <= MOST_IN_FLIGHT;
    return this.idle || (fits && !this.#turningOff);
  }

  async makeRoom(): Promise<void> {
    // Darkening LEDs masks the board's interrupts, so it would miss even a ping.
    if (this.#turningOff) this.#orLost(await this.hear(Sysex.allOff, REPLY_SECONDS));
    else await this.request(PING);
  }

  /** As `send`, for a message that the board carries out at once: one of many, without an answer. */
  stream(bytes: readonly number[]): Promise<void> {
    const end = this.#sent + bytes.length;
    if (end - (this.#receipts.at(-1) ?? this.#done) < RECEIPT_BYTES) return this.send(bytes);
    this.#receipts.push(end + 1);
    return this.send([...bytes, Command.version]);
  }

  async send(bytes: readonly number[]): Promise<void> {
    if (this.failure) throw this.failure;
    this.#sent += bytes.length;
    await this.link.write(Uint8Array.from(bytes)).catch((error) => {
      throw this.fail(error);
    });
  }

  async request(query: Query, seconds = REPLY_SECONDS): Promise<number[]> {
    return this.#orLost(await this.tryRequest(query, seconds), seconds);
  }

  /** Gives undefined when no answer comes in time. */
  async tryRequest({ ask, replyId }: Query, seconds: number): Promise<number[] | undefined> {
    const covered = this.#sent + ask.length;
    const [reply] = await Promise.all([this.hear(replyId, seconds), this.send(ask)]);
    if (reply) this.#confirm(covered);
    return reply;
  }

  /** The next message with that id, or undefined when none comes in time. */
  async hear(id: number, seconds: number): Promise<number[] | undefined> {
    let reply: number[] | undefined;
    const wait = new AbortController();
    const stop = this.on(id, (data) => {
      reply ??= data;
      wait.abort();
    });
    this.#waits.add(wait);
    for (let left = seconds; left > 1e-9 && !reply && !this.failure; left -= SLICE_SECONDS) {
      await sleep(this.link.clock, SLICE_SECONDS, wait.signal);
    }
    this.#waits.delete(wait);
    stop();
    if (this.failure) throw this.failure;
    return reply;
  }

  /** Hands bytes to the link before it returns, past all that waits, and even after a failure. */
  sendAtOnce(bytes: readonly number[]): void {
    this.#sent += bytes.length;
    this.link.write(Uint8Array.from(bytes)).catch((error) => this.fail(error));
  }

  /** Has our firmware put every output in its safe state. */
  allOff(): void {
    if (this.#turningOff) return;
    this.#turningOff = true;
    this.sendAtOnce([Command.allOff]);
  }

  /** Ends all use of the board. Returns the first cause, which is the one to report. */
  fail(error: unknown): unknown {
    if (this.failure) return this.failure;
    this.failure = error;
    for (const wait of this.#waits) wait.abort();
    if (!this.#stop.signal.aborted) this.onFailure(error);
    return error;
  }

  async close(): Promise<void> {
    this.#stop.abort();
    this.#freeLink();
    this.fail(new DeviceError(`Cannot use ${this.link.name}: it is closed`));
    await this.#listening;
    await this.link.close();
  }

  #confirm(bytes: number): void {
    this.#done = Math.max(this.#done, bytes);
    this.#receipts = this.#receipts.filter((receipt) => receipt > this.#done);
  }

  #orLost(reply: number[] | undefined, seconds = REPLY_SECONDS): number[] {
    if (reply) return reply;
    throw this.fail(
      new DeviceError(
        `Lost ${this.link.name}: no answer in ${seconds} s\nCheck its cable and its power.`,
      ),
    );
  }

  async #listen(): Promise<void> {
    const parser = new MessageParser();
    while (!this.#stop.signal.aborted) {
      const bytes = await this.link.read(Infinity, this.#stop.signal);
      this.bytesHeard += bytes.length;
      for (const message of parser.push(bytes)) {
        for (const listener of [...this.#listeners]) listener(message);
      }
    }
  }
}
