// Echoes on a pipe's far end until the near end closes.
import { parentPort, workerData } from "node:worker_threads";
import { type Handle, kernel32 } from "./kernel32.ts";
import { Transfer } from "./transfer.ts";

/** A thread can be ended only between two waits. */
const POLL_MS = 100;

const handle: Handle = workerData;
const transfer = new Transfer(handle, 65_536);

/** Returns how many bytes moved, which is none once the pipe is closed. */
function carryOut(call: "ReadFile" | "WriteFile", count: number): number {
  let outcome = transfer.start(call, count) ? transfer.wait(POLL_MS) : "failed";
  while (outcome === "pending") outcome = transfer.wait(POLL_MS);
  return outcome === "failed" ? 0 : outcome;
}

parentPort!.postMessage("echoing");
for (let count; (count = carryOut("ReadFile", transfer.bytes.length)) > 0;) {
  carryOut("WriteFile", count);
}
transfer.dispose();
kernel32.CloseHandle(handle);
