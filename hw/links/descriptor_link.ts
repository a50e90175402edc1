import { DeviceError } from "../../base/errors.ts";
import { sleep, wallClock } from "./clock.ts";
import { noteTurn, turnIfDue } from "./event_loop.ts";
import { gatherFlood } from "./flood.ts";
import { startHeartbeat } from "./heartbeat.ts";
import { libc, POLLIN, POLLOUT, pollRequest, shouldRetry } from "./libc.ts";
import { changeLine, type LineSettings } from "./line.ts";
import type { IdleWork, Link, Scratch } from "./link.ts";
import { checkBytes, checkHeartbeat, checkRead, closedError, NO_BYTES } from "./link_checks.ts";

/** Who opened the descriptor, and so knows how to set it up and close it. */
export interface DescriptorOwner {
  readonly driverRates?: Link["driverRates"];
  configure(line: LineSettings): Promise<void>;
  /** Drops what the driver still holds, and returns how many bytes that was. */
  discardUnsent?(): number;
  /** `used` tells whether the link has been read, written or given another rate. */
  close(used: boolean): Promise<void>;
}

const POLLERR = 0x08, POLLHUP = 0x10, POLLNVAL = 0x20;
/** macOS cannot poll some devices, and says so at once. They are looked at this often. */
const UNPOLLED_SECONDS = 0.001;
/** The longest single wait, and so the delay before a close or an abort is noticed. */
const POLL_MS = 20;
/** A far end that answers within this time is awaited on this thread, which saves two switches. */
const BRISK_MS = 1;
/** Such a wait is over a kernel tick long, since a shorter timer costs microseconds to arm. */
const BRISK_WAIT_MS = 5;
/** A far end that answers within this time is awaited without sleeping, since waking takes as long. */
const INSTANT_MS = 0.08;
/** Reads of this size are a stream, whose far end needs the core more than we need to wake early. */
const BULK_BYTES = 512;
/** Where spinning lost the core to another program for long, it is not soon tried again. */
const SPIN_PAUSE_READS = 200;
/** A close gives up on bytes that the port has refused for this long. */
const STUCK_SECONDS = 1;
/** Linux gives at most this much a read. More is then likely to be waiting, and needs no poll. */
const FULL_READ_BYTES = 4095;
/** A read gathers a flood for this long at most. */
const GATHER_MS = 1;
/** Fewer bytes after a write may be its answer, whose timing a wait for more would spoil. */
const LONGEST_ANSWER_BYTES = 16_000_000;
const READ_BYTES = 65_536;

/** Waits on another thread until a descriptor is ready, but for `milliseconds` at most. */
export async function waitUntilReady(
  fd: number,
  events: number,
  milliseconds: number,
): Promise<void> {
  const request = pollRequest(fd, events);
  await libc.pollAsync(request, 1, milliseconds);
  if (request[1] >> 16 & POLLNVAL) await sleep(wallClock, UNPOLLED_SECONDS);
}

/** A link over a non-blocking file descriptor. */
export class DescriptorLink implements Link {
  readonly clock = wallClock;
  readonly #readable: Int32Array<ArrayBuffer>;
  readonly #backlog: { bytes: Uint8Array; done: () => void; fail: (error: unknown) => void }[] = [];
  readonly #polls = new Set<Promise<unknown>>();
  readonly #heartbeats = new Set<() => void>();
  readonly #buffer = new Uint8Array(READ_BYTES);
  #lastWaitMs = Infinity;
  #lastCount = 0;
  #readSinceWrite = Infinity;
  #readsBeforeSpin = 0;
  #pumping: Promise<void> | undefined;
  #handedOver = 0;
  #closing: Promise<void> | undefined;
  #closed = false;
  #used = false;
  #toldGone = false;

  constructor(
    readonly name: string,
    readonly fd: number,
    public line: LineSettings,
    private readonly owner: DescriptorOwner,
  ) {
    this.#readable = pollRequest(fd, POLLIN);
  }

  get driverRates(): Link["driverRates"] {
    return this.owner.driverRates;
  }

  async configure(changes: Partial<LineSettings>): Promise<void> {
    const line = changeLine(this.line, changes);
    this.#used ||= line.baud !== this.line.baud;
    await this.#finishWriting();
    if (this.#closing) throw closedError(this.name);
    await this.owner.configure(line);
    this.line = line;
  }

  async write(bytes: Uint8Array): Promise<void> {
    checkBytes(bytes);
    this.#used = true;
    if (this.#closing) throw closedError(this.name);
    this.#writeBacklog();
    const taken = this.#backlog.length > 0 ? 0 : this.#writeSome(bytes);
    if (taken === bytes.length) return;
    await new Promise<void>((done, fail) => {
      this.#backlog.push({ bytes: bytes.subarray(taken), done, fail });
      this.#pumping ??= this.#pump();
    });
  }

  async read(
    timeoutSeconds: number,
    signal?: AbortSignal,
    scratch?: Scratch,
    whileIdle?: IdleWork,
  ): Promise<Uint8Array> {
    checkRead(timeoutSeconds, signal);
    this.#used = true;
    const turn = turnIfDue(POLL_MS);
    if (turn) await turn;
    // Brisk reads give the pump no turn, and their answers may wait on what it holds.
    this.#writeBacklog();
    const start = performance.now();
    const hurried = timeoutSeconds > 0 && timeoutSeconds < Infinity && !signal?.aborted;
    let bytes = hurried ? this.#readBriskly(start, timeoutSeconds, scratch, whileIdle) : undefined;
    while (bytes || !signal?.aborted) {
      bytes ??= this.#readSome(scratch);
      const waited = performance.now() - start;
      this.#lastWaitMs = bytes ? waited : Infinity;
      this.#lastCount = bytes?.length ?? 0;
      this.#readSinceWrite += this.#lastCount;
      if (bytes) return bytes;
      if (waited >= timeoutSeconds * 1000) break;
      await this.#poll(POLLIN, Math.ceil(timeoutSeconds * 1000 - waited));
    }
    return NO_BYTES;
  }

  heartbeat(byte: number, everySeconds: number): () => void {
    checkHeartbeat(byte, everySeconds);
    if (this.#closing) throw closedError(this.name);
    const stop = startHeartbeat(this.fd, byte, everySeconds);
    this.#heartbeats.add(stop);
    return stop;
  }

  discardUnsent(): number {
    if (this.#closing) return 0;
    const waiting = this.#backlog.splice(0);
    for (const { done } of waiting) done();
    const inDriver = this.owner.discardUnsent?.() ?? 0;
    return waiting.reduce((sum, { bytes }) => sum + bytes.length, inDriver);
  }

  checkPresent(): void {
    if (this.#closing || this.#toldGone) return;
    const request = pollRequest(this.fd, POLLIN);
    libc.poll(request, 1, 0);
    if (request[1] >> 16 & (POLLERR | POLLHUP)) throw this.#gone();
  }

  close(): Promise<void> {
    return this.#closing ??= this.#close();
  }

  async #close(): Promise<void> {
    for (const stop of this.#heartbeats) stop();
    await this.#finishWriting();
    this.#closed = true;
    // A poll holds the port open, and with it the lock that a reopening needs.
    await Promise.all(this.#polls);
    await this.owner.close(this.#used);
  }

  async #finishWriting(): Promise<void> {
    for (let before = -1; this.#pumping && this.#handedOver > before;) {
      before = this.#handedOver;
      const done = new AbortController();
      await Promise.race([this.#pumping, sleep(wallClock, STUCK_SECONDS, done.signal)]);
      done.abort();
    }
  }

  async #pump(): Promise<void> {
    while (this.#backlog.length > 0) {
      await this.#poll(POLLOUT);
      this.#writeBacklog();
    }
    this.#pumping = undefined;
  }

  /** Hands over as much of what is waiting as the system takes just now. */
  #writeBacklog(): void {
    try {
      while (this.#backlog.length > 0) {
        const [first] = this.#backlog;
        first.bytes = first.bytes.subarray(this.#writeSome(first.bytes));
        if (first.bytes.length > 0) return;
        this.#backlog.shift()!.done();
      }
    } catch (error) {
      for (const { fail } of this.#backlog.splice(0)) fail(error);
    }
  }

  #writeSome(bytes: Uint8Array): number {
    if (this.#closed) throw closedError(this.name);
    this.#readSinceWrite = 0;
    const count = libc.write(this.fd, bytes as Uint8Array<ArrayBuffer>, BigInt(bytes.length));
    if (count < 0 && !shouldRetry()) throw this.#gone();
    this.#handedOver += Math.max(count, 0);
    return Math.max(count, 0);
  }

  /** Waits on this thread, for as long as the far end's last answer suggests is worth it. */
  #readBriskly(
    start: number,
    timeoutSeconds: number,
    scratch?: Scratch,
    whileIdle?: IdleWork,
  ): Uint8Array | undefined {
    const full = this.#lastCount >= FULL_READ_BYTES;
    if (full && scratch && this.#readSinceWrite > LONGEST_ANSWER_BYTES && !this.#closing) {
      const until = start + Math.min(GATHER_MS, timeoutSeconds * 1000);
      const count = gatherFlood(this.fd, scratch, until, whileIdle);
      if (count > 0) return scratch.subarray(0, count);
    }
    const more = full && this.#readSome(scratch);
    if (more) return more;
    const instant = this.#lastWaitMs < INSTANT_MS && this.#lastCount < BULK_BYTES;
    if (instant && --this.#readsBeforeSpin < 0) {
      for (let waited = 0; waited < INSTANT_MS;) {
        // The kernel's worker that moves the bytes, or the far end, may need this very core.
        libc.sched_yield();
        const bytes = this.#readSome(scratch);
        waited = performance.now() - start;
        if (waited > BRISK_MS) this.#readsBeforeSpin = SPIN_PAUSE_READS;
        if (bytes) return bytes;
      }
    }
    if (this.#lastWaitMs >= BRISK_MS || this.#closing) return;
    libc.poll(this.#readable, 1, Math.min(BRISK_WAIT_MS, Math.ceil(timeoutSeconds * 1000)));
  }

  #readSome(scratch?: Scratch): Uint8Array | undefined {
    if (this.#closing) throw closedError(this.name);
    const room = scratch ?? this.#buffer;
    const count = libc.read(this.fd, room, BigInt(room.length));
    if (count === 0 || (count < 0 && !shouldRetry())) throw this.#gone();
    if (count > 0) return scratch ? scratch.subarray(0, count) : room.slice(0, count);
  }

  async #poll(events: number, milliseconds = POLL_MS): Promise<void> {
    const poll = waitUntilReady(this.fd, events, Math.min(milliseconds, POLL_MS));
    this.#polls.add(poll);
    await poll;
    this.#polls.delete(poll);
    noteTurn();
  }

  #gone(): DeviceError {
    this.#toldGone = true;
    return new DeviceError(`Lost ${this.name}: it was unplugged, or its far end closed`);
  }
}
