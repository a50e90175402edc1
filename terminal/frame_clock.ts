import type { LoopClock } from "../core/ui/loop.ts";

/** Real time for a terminal's loop, which makes up for a timer that fires early or late. */
export const frameClock: LoopClock = {
  now: () => performance.now() / 1000,
  after(seconds, callback) {
    const timer = setTimeout(callback, Math.min(seconds * 1000, 2 ** 30));
    return () => clearTimeout(timer);
  },
};
