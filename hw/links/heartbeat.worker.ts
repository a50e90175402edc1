// Beats until it is stopped. A beat that finds the port's buffer full is not needed, and is dropped.
import { workerData } from "node:worker_threads";
import { Beat, type HeartbeatOrder } from "./heartbeat.ts";
import { libc } from "./libc.ts";

const { fd, byte, everySeconds, state }: HeartbeatOrder = workerData;
while (Atomics.compareExchange(state, 0, Beat.resting, Beat.writing) === Beat.resting) {
  libc.write(fd, Uint8Array.of(byte), 1n);
  Atomics.store(state, 0, Beat.resting);
  Atomics.wait(state, 0, Beat.resting, everySeconds * 1000);
}
