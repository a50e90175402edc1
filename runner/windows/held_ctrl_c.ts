// Windows tells a console's Ctrl-C to each of its processes, and `deno test` ends as soon as it
// hears. But a process's handlers are called one after another, the newest first. So one that takes
// its time holds Deno's back, until the scenario has cleaned up.
import { Worker } from "node:worker_threads";
import { consoleApi } from "./console_api.ts";

const START_MILLISECONDS = 10_000;

/** Places in the memory that the two threads share. */
export const Slot = { handler: 0, released: 1 } as const;

/**
 * Calls `onStop` at Ctrl-C, Ctrl-Break or the closing of the window. The process goes on until the
 * returned function is called, or for eight seconds.
 */
export function holdCtrlC(onStop: () => void): () => void {
  const shared = new BigInt64Array(new SharedArrayBuffer(16));
  const file = new URL("./held_ctrl_c.worker.ts", import.meta.url);
  const worker = new Worker(file, { workerData: shared }).on("message", onStop);
  worker.unref();
  // No output may go on before the handler is in place.
  Atomics.wait(shared, Slot.handler, 0n, START_MILLISECONDS);
  return () => {
    Atomics.store(shared, Slot.released, 1n);
    Atomics.notify(shared, Slot.released);
    consoleApi.SetConsoleCtrlHandler(Atomics.load(shared, Slot.handler), 0);
    worker.off("message", onStop).postMessage("removed");
  };
}
