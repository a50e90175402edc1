import { Worker } from "node:worker_threads";

/** What the two threads share, so that no beat can reach a descriptor after it has been closed. */
export const Beat = { resting: 0, writing: 1, stopped: 2 } as const;

export interface HeartbeatOrder {
  readonly fd: number;
  readonly byte: number;
  readonly everySeconds: number;
  readonly state: Int32Array;
}

/** Writes a byte to a descriptor again and again from another thread. Returns what stops it. */
export function startHeartbeat(fd: number, byte: number, everySeconds: number): () => void {
  const state = new Int32Array(new SharedArrayBuffer(4));
  const workerData: HeartbeatOrder = { fd, byte, everySeconds, state };
  // Unlike a web worker, this kind can be told not to keep the process alive.
  new Worker(new URL("./heartbeat.worker.ts", import.meta.url), { workerData }).unref();
  return () => {
    while (Atomics.compareExchange(state, 0, Beat.resting, Beat.stopped) === Beat.writing) {
      Atomics.wait(state, 0, Beat.writing, 1);
    }
    Atomics.notify(state, 0);
  };
}
