import { Worker } from "node:worker_threads";
import { wallClock } from "./clock.ts";

export interface SocketOrder {
  readonly host: string;
  readonly port: number;
  /** Shared counts: of bytes that the script has not read, and of writes that are still to do. */
  readonly unread: Int32Array;
  readonly unwritten: Int32Array;
}

export type ToSocket =
  | { kind: "write"; bytes: Uint8Array }
  | { kind: "beat"; id: number; bytes: Uint8Array; everySeconds: number }
  | { kind: "rest"; id: number }
  | { kind: "end" };

export type FromSocket =
  | { kind: "connected" }
  | { kind: "data"; bytes: Uint8Array }
  | { kind: "written" }
  | { kind: "closed"; code?: string };

const EXIT_PATIENCE_MS = 200;

/** A TCP connection that another thread serves. It keeps the process alive only while awaited. */
export class SocketThread {
  connected = false;
  /** Set once the connection is over, with the system's error code if it failed. */
  ended: { code?: string } | undefined;
  onData: (bytes: Uint8Array) => void = () => {};
  readonly #unread = new Int32Array(new SharedArrayBuffer(4));
  readonly #unwritten = new Int32Array(new SharedArrayBuffer(4));
  readonly #worker: Worker;
  readonly #waiters = new Set<() => void>();
  #writesAsked = 0;
  #writesDone = 0;
  #heartbeats = 0;

  constructor(host: string, port: number) {
    const workerData: SocketOrder = {
      host,
      port,
      unread: this.#unread,
      unwritten: this.#unwritten,
    };
    this.#worker = new Worker(new URL("./socket.worker.ts", import.meta.url), { workerData });
    this.#worker.on("message", (message: FromSocket) => this.#hear(message));
    this.#worker.on("error", ({ message }: Error) => this.#hear({ kind: "closed", code: message }));
    addEventListener("unload", this.#finishWrites);
  }

  /** Waits until `done` holds, the connection ends, the time is up or the signal aborts. */
  until(done: () => boolean, seconds = Infinity, signal?: AbortSignal): Promise<void> {
    if (done() || this.ended || signal?.aborted) return Promise.resolve();
    return new Promise((resolve) => {
      const finish = () => {
        cancel?.();
        signal?.removeEventListener("abort", finish);
        this.#waiters.delete(check);
        if (this.#waiters.size === 0) this.#worker.unref();
        resolve();
      };
      const check = () => (done() || this.ended) && finish();
      const cancel = seconds < Infinity ? wallClock.after(seconds, finish) : undefined;
      signal?.addEventListener("abort", finish);
      this.#waiters.add(check);
      this.#worker.ref();
    });
  }

  /** Resolves with whether the system took the bytes. */
  async write(bytes: Uint8Array): Promise<boolean> {
    if (this.ended) return false;
    const number = ++this.#writesAsked;
    Atomics.add(this.#unwritten, 0, 1);
    // Posting a view would copy the whole buffer behind it.
    this.#tell({ kind: "write", bytes: new Uint8Array(bytes) });
    await this.until(() => this.#writesDone >= number);
    return this.#writesDone >= number;
  }

  /** Tells the thread that so many of the bytes it gave have been dealt with. */
  consumed(count: number): void {
    Atomics.sub(this.#unread, 0, count);
  }

  heartbeat(bytes: Uint8Array, everySeconds: number): () => void {
    const id = this.#heartbeats++;
    this.#tell({ kind: "beat", id, bytes, everySeconds });
    return () => this.#tell({ kind: "rest", id });
  }

  async close(): Promise<void> {
    this.#tell({ kind: "end" });
    await this.until(() => false);
  }

  #tell(message: ToSocket): void {
    if (!this.ended) this.#worker.postMessage(message);
  }

  #hear(message: FromSocket): void {
    if (message.kind === "data") this.onData(message.bytes);
    else if (message.kind === "written") this.#writesDone++;
    else if (message.kind === "connected") this.connected = true;
    else {
      this.ended = { code: message.code };
      removeEventListener("unload", this.#finishWrites);
      this.#worker.terminate();
    }
    for (const check of this.#waiters) check();
  }

  /** The last bytes before an exit are those that make outputs safe. */
  readonly #finishWrites = (): void => {
    const deadline = performance.now() + EXIT_PATIENCE_MS;
    for (let left; (left = Atomics.load(this.#unwritten, 0)) > 0 && performance.now() < deadline;) {
      Atomics.wait(this.#unwritten, 0, left, 10);
    }
  };
}
