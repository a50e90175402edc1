import { DeviceError } from "../../../base/errors.ts";
import { wallClock } from "../clock.ts";
import { noteTurn, turnIfDue } from "../event_loop.ts";
import { bitsPerFrame, changeLine, type LineSettings } from "../line.ts";
import type { Link, Scratch } from "../link.ts";
import { checkBytes, checkHeartbeat, checkRead, closedError, NO_BYTES } from "../link_checks.ts";
import type { Handle } from "./kernel32.ts";
import { BLOCK_BYTES, type Outbox } from "./outbox.ts";
import { Transfer } from "./transfer.ts";

/** Who opened the handle, and so knows how to set it up and close it. */
export interface HandleOwner {
  /** Open for overlapped reads and writes. */
  readonly handle: Handle;
  /** As on a `Link`. */
  readonly driverRates?: Link["driverRates"];
  /** How many bytes a read may ask for without waiting for more than one. Undefined once gone. */
  readable(): number | undefined;
  /** How many written bytes the driver still holds. */
  unsent(): number;
  /** Throws where the driver refuses. */
  configure(line: LineSettings): void;
  /** Drops what is unsent. `used` tells whether the link was read, written or given another rate. */
  close(used: boolean): void;
}

/** The longest single wait, and so the delay before a close or an abort is noticed. */
const POLL_MS = 20;
/** A drain gives up on bytes that are this much later than the line's rate explains. */
const STUCK_SECONDS = 1;
const READ_BYTES = 65_536;

/** A link over a Windows handle. */
export class HandleLink implements Link {
  readonly clock = wallClock;
  /** It stays pending when a read times out, since cancelling it could lose a byte. */
  readonly #reading: Transfer;
  readonly #backlog: { bytes: Uint8Array; done: () => void; fail: (error: unknown) => void }[] = [];
  readonly #waits = new Set<Promise<unknown>>();
  /** What the last transfer brought beyond the room that its reader had. */
  #unread: Uint8Array = NO_BYTES;
  #pumping = false;
  #closing: Promise<void> | undefined;
  #closed = false;
  #used = false;
  #toldGone = false;

  constructor(
    readonly name: string,
    public line: LineSettings,
    private readonly owner: HandleOwner,
    private readonly outbox: Outbox,
  ) {
    this.#reading = new Transfer(owner.handle, READ_BYTES);
  }

  get driverRates(): Link["driverRates"] {
    return this.owner.driverRates;
  }

  async configure(changes: Partial<LineSettings>): Promise<void> {
    const line = changeLine(this.line, changes);
    this.#used ||= line.baud !== this.line.baud;
    await this.#drain();
    if (this.#closing) throw closedError(this.name);
    if (this.owner.readable() === undefined) throw this.#gone();
    this.owner.configure(line);
    this.line = line;
  }

  async write(bytes: Uint8Array): Promise<void> {
    checkBytes(bytes);
    this.#used = true;
    if (this.#closing) throw closedError(this.name);
    await new Promise<void>((done, fail) => {
      this.#backlog.push({ bytes, done, fail });
      this.#writeBacklog();
      if (!this.#pumping) this.#pump();
    });
  }

  async read(timeoutSeconds: number, signal?: AbortSignal, scratch?: Scratch): Promise<Uint8Array> {
    checkRead(timeoutSeconds, signal);
    this.#used = true;
    const turn = turnIfDue(POLL_MS);
    if (turn) await turn;
    const deadline = performance.now() + timeoutSeconds * 1000;
    while (!signal?.aborted) {
      const bytes = this.#readSome(scratch);
      if (bytes) return bytes;
      const left = Math.ceil(deadline - performance.now());
      if (left <= 0) break;
      await this.#during(this.#reading.settled(Math.min(left, POLL_MS)));
    }
    return NO_BYTES;
  }

  heartbeat(byte: number, everySeconds: number): () => void {
    checkHeartbeat(byte, everySeconds);
    if (this.#closing) throw closedError(this.name);
    return this.outbox.heartbeat(byte, everySeconds);
  }

  discardUnsent(): number {
    if (this.#closing) return 0;
    const waiting = this.#backlog.splice(0);
    for (const { done } of waiting) done();
    return waiting.reduce((sum, { bytes }) => sum + bytes.length, this.outbox.discard());
  }

  checkPresent(): void {
    if (this.#closing || this.#toldGone) return;
    if (this.outbox.failed || this.owner.readable() === undefined) throw this.#gone();
  }

  close(): Promise<void> {
    return this.#closing ??= this.#close();
  }

  async #close(): Promise<void> {
    this.outbox.rest();
    await this.#drain();
    this.#closed = true;
    this.#writeBacklog();
    this.#reading.cancel();
    await Promise.all(this.#waits);
    await this.outbox.close();
    this.#reading.dispose();
    this.owner.close(this.#used);
  }

  /** Waits while bytes leave. `FlushFileBuffers` would wait for ever under flow control. */
  async #drain(): Promise<void> {
    const secondsPerByte = bitsPerFrame(this.line) / this.line.baud;
    for (let before = "", movedAt = 0; !this.#closed;) {
      const inDriver = this.owner.unsent(), unsent = this.outbox.unsent + inDriver;
      if (unsent === 0 && this.#backlog.length === 0) return;
      const state = `${this.outbox.sent} ${inDriver}`;
      if (state !== before) [before, movedAt] = [state, wallClock.now()];
      // Bytes leave in blocks, so the counts can stand still for a block's time.
      const patience = STUCK_SECONDS + Math.min(unsent, BLOCK_BYTES) * secondsPerByte;
      if (wallClock.now() - movedAt > patience) return;
      await this.#during(this.outbox.moved(2));
      this.#writeBacklog();
    }
  }

  async #pump(): Promise<void> {
    this.#pumping = true;
    while (this.#backlog.length > 0) {
      await this.#during(this.outbox.moved(POLL_MS));
      this.#writeBacklog();
    }
    this.#pumping = false;
  }

  /** Hands over as much of what is waiting as the outbox takes just now. */
  #writeBacklog(): void {
    while (this.#backlog.length > 0) {
      const [first] = this.#backlog;
      if (this.#closed) first.fail(closedError(this.name));
      else if (this.outbox.failed) first.fail(this.#gone());
      else {
        first.bytes = first.bytes.subarray(this.outbox.put(first.bytes));
        if (first.bytes.length > 0) return;
        first.done();
      }
      this.#backlog.shift();
    }
  }

  #readSome(scratch?: Scratch): Uint8Array | undefined {
    if (this.#closing) throw closedError(this.name);
    if (this.#unread.length === 0) this.#unread = this.#receive();
    if (this.#unread.length === 0) return;
    const bytes = this.#unread.subarray(0, scratch?.length);
    this.#unread = this.#unread.subarray(bytes.length);
    scratch?.set(bytes);
    return scratch ? scratch.subarray(0, bytes.length) : bytes.slice();
  }

  /** What has arrived. Where nothing has, a read is left pending. */
  #receive(): Uint8Array {
    const reading = this.#reading;
    let outcome = reading.pending ? reading.wait(0) : 0;
    if (outcome === 0 || outcome === "pending") {
      // Some drivers leave a read pending when they are unplugged, so the driver is asked too.
      const readable = this.owner.readable();
      if (readable === undefined) throw this.#gone();
      if (outcome === 0) {
        const count = Math.min(Math.max(readable, 1), READ_BYTES);
        outcome = reading.start("ReadFile", count) ? reading.wait(0) : "failed";
      }
    }
    if (outcome === "failed") throw this.#gone();
    return outcome === "pending" ? NO_BYTES : reading.bytes.subarray(0, outcome);
  }

  async #during(wait: Promise<unknown>): Promise<void> {
    this.#waits.add(wait);
    await wait;
    this.#waits.delete(wait);
    noteTurn();
  }

  #gone(): DeviceError {
    this.#toldGone = true;
    return new DeviceError(`Lost ${this.name}: it was unplugged, or its far end closed`);
  }
}
