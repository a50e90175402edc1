// Reads a stream that comes as fast as the system can carry it. Linux hands over 4 kB at a time, and
// both sleeping and checking between those reads hold the sender up.
import { libc } from "./libc.ts";
import type { Scratch } from "./link.ts";
import { nothingToRead } from "./termios.ts";

/** A pause of this length ends a flood. */
const PAUSE_MS = 0.08;

function awaitMore(fd: number): boolean {
  if (!nothingToRead(fd)) return true;
  for (const start = performance.now(); performance.now() - start < PAUSE_MS;) {
    // The kernel's worker that moves the bytes, or the sender, may need this very core.
    libc.sched_yield();
    if (!nothingToRead(fd)) return true;
  }
  return false;
}

/**
 * Fills `room` until it is full, the stream pauses or `performance.now()` passes `until`, and
 * returns the count. A failure is left for the next read, so that the bytes before it are kept.
 */
export function gatherFlood(fd: number, room: Scratch, until: number): number {
  let filled = 0;
  while (filled < room.length && performance.now() < until && awaitMore(fd)) {
    const count = libc.read(fd, room.subarray(filled), BigInt(room.length - filled));
    if (count <= 0) break;
    filled += count;
  }
  return filled;
}
