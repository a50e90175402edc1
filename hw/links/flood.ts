// Reads a stream that comes as fast as the system can carry it. Linux hands over 4 kB at a time, and
// the sender is held up both by sleeping between those reads and by any long work.
import { libc } from "./libc.ts";
import type { IdleWork, Scratch } from "./link.ts";
import { nothingToRead } from "./termios.ts";

/** A pause of this length ends a flood. */
const PAUSE_MS = 0.08;

function awaitMore(fd: number): boolean {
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
export function gatherFlood(
  fd: number,
  room: Scratch,
  until: number,
  whileIdle?: IdleWork,
): number {
  let filled = 0;
  while (filled < room.length && performance.now() < until) {
    if (nothingToRead(fd)) {
      if (whileIdle?.(filled)) continue;
      if (!awaitMore(fd)) break;
    }
    const count = libc.read(fd, room.subarray(filled), BigInt(room.length - filled));
    if (count <= 0) break;
    filled += count;
  }
  return filled;
}
