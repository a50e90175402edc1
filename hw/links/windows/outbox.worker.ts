// Empties an outbox, one write at a time, and sends its heartbeats between the writes.
import { parentPort, workerData } from "node:worker_threads";
import { kernel32 } from "./kernel32.ts";
import { BLOCK_BYTES, Hold, type OutboxOrder, Slot } from "./outbox.ts";
import { Transfer } from "./transfer.ts";

/** The longest single wait, and so the delay before a stop is noticed. */
const POLL_MS = 20;

const { handle, progress, ring, shared, beats }: OutboxOrder = workerData;
const transfer = new Transfer(handle, BLOCK_BYTES);
const lastBeats = new Float64Array(beats.length).fill(-Infinity);

const working = () => [Slot.stop, Slot.failed, Slot.hold].every((at) => !Atomics.load(shared, at));

/** Returns how many of the bytes left. */
function write(bytes: Uint8Array): number {
  transfer.bytes.set(bytes);
  let outcome = transfer.start("WriteFile", bytes.length) ? transfer.wait(POLL_MS) : "failed";
  while (outcome === "pending" && working()) outcome = transfer.wait(POLL_MS);
  if (outcome === "pending") outcome = transfer.giveUp();
  if (outcome === "failed") Atomics.store(shared, Slot.failed, 1);
  return typeof outcome === "number" ? outcome : 0;
}

/** Sends the heartbeats that are due, and returns when the next one is. */
function beat(): number {
  const now = performance.now();
  let next = Infinity;
  beats.forEach((period, byte) => {
    if (period === 0) return;
    if (now >= lastBeats[byte] + period && working()) {
      lastBeats[byte] = now;
      write(Uint8Array.of(byte));
    }
    next = Math.min(next, lastBeats[byte] + period);
  });
  return next;
}

function sendBlock(unsent: number): void {
  const at = (shared[Slot.sent] >>> 0) % ring.length;
  Atomics.add(shared, Slot.sent, write(ring.subarray(at, at + Math.min(unsent, BLOCK_BYTES))));
  Atomics.notify(shared, Slot.sent);
  kernel32.SetEvent(progress);
}

parentPort!.postMessage("running");
for (;;) {
  const news = Atomics.load(shared, Slot.news);
  if (Atomics.load(shared, Slot.stop)) break;
  if (Atomics.compareExchange(shared, Slot.hold, Hold.asked, Hold.granted) === Hold.asked) {
    Atomics.notify(shared, Slot.hold);
  }
  const nextBeat = working() ? beat() : Infinity;
  // A hold may move `put` back, so it is read only once none is seen.
  const free = working();
  const unsent = (Atomics.load(shared, Slot.put) - shared[Slot.sent]) | 0;
  if (free && unsent > 0) sendBlock(unsent);
  else Atomics.wait(shared, Slot.news, news, nextBeat - performance.now());
}
transfer.dispose();
parentPort!.postMessage("stopped");
