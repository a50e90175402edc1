// The handler has a thread of its own, since it blocks while the script's thread cleans up.
import { parentPort, workerData } from "node:worker_threads";
import { STOP_PATIENCE_MILLISECONDS } from "../interruption.ts";
import { consoleApi } from "./console_api.ts";
import { Slot } from "./held_ctrl_c.ts";

const PASS_IT_ON = 0;

const shared: BigInt64Array = workerData;
const handler = Deno.UnsafeCallback.threadSafe({ parameters: ["u32"], result: "i32" }, () => {
  parentPort!.postMessage("stop");
  Atomics.wait(shared, Slot.released, 0n, STOP_PATIENCE_MILLISECONDS);
  return PASS_IT_ON;
});
parentPort!.once("message", () => handler.close());

const address = Deno.UnsafePointer.value(handler.pointer);
consoleApi.SetConsoleCtrlHandler(address, 1);
Atomics.store(shared, Slot.handler, address);
Atomics.notify(shared, Slot.handler);
