import { checkFunction } from "../../base/checks.ts";
import { type Duration, toSeconds } from "../../base/units.ts";

/** Real time, or the time that an emulated chip's cycles come to. */
export type ClockKind = "wall" | "emulated";

/** The time by which a link's figures are measured, in seconds. */
export interface Clock {
  /** Every result names it, so that an emulated figure never passes for a real one. */
  readonly kind: ClockKind;
  /** Whether time passes by itself. Unpaced emulated time passes only while a timer is set. */
  readonly realTime: boolean;
  /** Seconds since a start of its own. It never goes back. */
  now(): number;
  /** Calls back once, and returns the function that cancels. */
  after(delay: Duration, callback: () => void): () => void;
}

/** Checks the arguments of `after`, and gives the delay in seconds. One that is past is due now. */
export function toDelay(delay: Duration, callback: () => void): number {
  checkFunction("a timer's callback", callback);
  return typeof delay === "number" && !Number.isNaN(delay) ? delay : toSeconds(delay);
}

export const wallClock: Clock = {
  kind: "wall",
  realTime: true,
  now: () => performance.now() / 1000,
  after(delay, callback) {
    const seconds = toDelay(delay, callback);
    const due = performance.now() + seconds * 1000;
    // A timer can fire early, and takes no delay of 2^31 ms or more.
    const arm = () => setTimeout(fire, Math.min(Math.ceil(due - performance.now()), 2 ** 30));
    const fire = () => performance.now() < due ? timer = arm() : callback();
    let timer = setTimeout(fire, Math.min(seconds * 1000, 2 ** 30));
    return () => clearTimeout(timer);
  },
};

/** Waits on a clock. An abort ends the wait early, and is no error. */
export function sleep(clock: Clock, seconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const finish = () => {
      cancel();
      signal?.removeEventListener("abort", finish);
      resolve();
    };
    const cancel = clock.after(seconds, finish);
    signal?.addEventListener("abort", finish);
  });
}
