// On Windows a write ends only when its bytes have left: the driver has no buffer to hand them to.
// This is that buffer. A thread empties it, so bytes leave while the script is busy.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { type Handle, kernel32 } from "./kernel32.ts";

/** The largest single write. The ring holds two, so one fills while the other leaves. */
export const BLOCK_BYTES = 4096;
const RING_BYTES = 2 * BLOCK_BYTES;
/** How long an exit waits for the next block to leave. */
const EXIT_PATIENCE_MS = 500;
/** Longer than the thread may take to give a write up. */
const HOLD_PATIENCE_MS = 5000;

/** Places in `OutboxOrder.shared`. The counts of bytes wrap round. */
export const Slot = { put: 0, sent: 1, news: 2, stop: 3, failed: 4, hold: 5 } as const;

/** Values at `Slot.hold`, by which the thread is made to leave the ring alone. */
export const Hold = { none: 0, asked: 1, granted: 2 } as const;

/** What the two threads share. */
export interface OutboxOrder {
  /** Where the bytes go. */
  readonly handle: Handle;
  /** An event that the thread sets whenever bytes have left, or cannot. */
  readonly progress: Handle;
  /** The bytes from count `sent` to count `put`. */
  readonly ring: Uint8Array;
  /** Numbers at the places that `Slot` names. */
  readonly shared: Int32Array;
  /** For each value of a byte, the milliseconds between its heartbeats, or 0. */
  readonly beats: Int32Array;
}

/** The bytes on their way out of one handle, and its heartbeats. */
export class Outbox {
  readonly #order: OutboxOrder;
  readonly #worker: Worker;
  readonly #heartbeats = new Set<{ byte: number; milliseconds: number }>();

  private constructor(handle: Handle) {
    this.#order = {
      handle,
      progress: kernel32.CreateEventW(null, 0, 0, null),
      ring: new Uint8Array(new SharedArrayBuffer(RING_BYTES)),
      shared: new Int32Array(new SharedArrayBuffer(4 * Object.keys(Slot).length)),
      beats: new Int32Array(new SharedArrayBuffer(4 * 256)),
    };
    const file = new URL("./outbox.worker.ts", import.meta.url);
    this.#worker = new Worker(file, { workerData: this.#order });
  }

  /** Resolves once the thread runs, so that its start is in no one's timing. */
  static async open(handle: Handle): Promise<Outbox> {
    const outbox = new Outbox(handle);
    await once(outbox.#worker, "message");
    outbox.#worker.unref();
    addEventListener("unload", outbox.#finishWrites);
    return outbox;
  }

  /** Whether the device has refused a write. Nothing more is sent then. */
  get failed(): boolean {
    return Atomics.load(this.#order.shared, Slot.failed) !== 0;
  }

  /** A count that changes whenever bytes have left. */
  get sent(): number {
    return Atomics.load(this.#order.shared, Slot.sent);
  }

  /** How many bytes are still to leave. */
  get unsent(): number {
    return this.failed ? 0 : (this.#order.shared[Slot.put] - this.sent) | 0;
  }

  /** Copies as many of the bytes as there is room for, and returns how many. */
  put(bytes: Uint8Array): number {
    const { ring, shared } = this.#order;
    const count = Math.min(bytes.length, RING_BYTES - this.unsent);
    const at = (shared[Slot.put] >>> 0) % RING_BYTES, toEnd = Math.min(count, RING_BYTES - at);
    ring.set(bytes.subarray(0, toEnd), at);
    ring.set(bytes.subarray(toEnd, count));
    Atomics.add(shared, Slot.put, count);
    this.#wake();
    return count;
  }

  /** Drops what is still to leave, and returns how many bytes that was. */
  discard(): number {
    if (this.unsent === 0) return 0;
    const { shared } = this.#order;
    Atomics.store(shared, Slot.hold, Hold.asked);
    this.#wake();
    const granted = Atomics.wait(shared, Slot.hold, Hold.asked, HOLD_PATIENCE_MS) !== "timed-out";
    const dropped = granted ? this.unsent : 0;
    Atomics.sub(shared, Slot.put, dropped);
    Atomics.store(shared, Slot.hold, Hold.none);
    this.#wake();
    return dropped;
  }

  /** Resolves when bytes have left, or the time is up. */
  moved(milliseconds: number): Promise<unknown> {
    return kernel32.waitAsync(this.#order.progress, milliseconds);
  }

  /** Sends a byte again and again. Returns the function that stops it. */
  heartbeat(byte: number, everySeconds: number): () => void {
    const heartbeat = { byte, milliseconds: Math.round(everySeconds * 1000) };
    const publish = () => {
      const periods = [...this.#heartbeats].filter((other) => other.byte === byte)
        .map(({ milliseconds }) => milliseconds);
      Atomics.store(this.#order.beats, byte, periods.length > 0 ? Math.min(...periods) : 0);
      this.#wake();
    };
    this.#heartbeats.add(heartbeat);
    publish();
    return () => void (this.#heartbeats.delete(heartbeat) && publish());
  }

  /** Stops every heartbeat. */
  rest(): void {
    this.#heartbeats.clear();
    this.#order.beats.fill(0);
  }

  /** Drops what is unsent. Once this resolves, the thread no longer uses the handle. */
  async close(): Promise<void> {
    removeEventListener("unload", this.#finishWrites);
    const stopped = once(this.#worker, "message");
    this.#worker.ref();
    Atomics.store(this.#order.shared, Slot.stop, 1);
    this.#wake();
    await stopped;
    await this.#worker.terminate();
    kernel32.CloseHandle(this.#order.progress);
  }

  #wake(): void {
    Atomics.add(this.#order.shared, Slot.news, 1);
    Atomics.notify(this.#order.shared, Slot.news);
  }

  /** The last bytes before an exit are those that make outputs safe. */
  readonly #finishWrites = (): void => {
    for (let before = NaN; this.unsent > 0 && this.sent !== before;) {
      before = this.sent;
      if (this.unsent > 0) Atomics.wait(this.#order.shared, Slot.sent, before, EXIT_PATIENCE_MS);
    }
  };
}
