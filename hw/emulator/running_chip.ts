import { closedError } from "../links/link_checks.ts";
import { type Crash, CrashError } from "./crash.ts";
import { EmulatedClock } from "./emulated_clock.ts";
import { News } from "./news.ts";
import type { Reset, Uno } from "./uno.ts";

/** What is said of a new start that the script was not waiting for. */
export const UNEXPECTED_RESETS: Partial<Record<Reset["cause"], string>> = {
  watchdog: "The watchdog has reset the chip",
  jump: "The firmware has jumped to address 0 and started again, as a null function pointer does",
};

/** An Uno on its clock. It lets a script wait, and tells it when the chip can go no further. */
export class RunningChip {
  readonly clock: EmulatedClock;
  /** Told at a crash, at an error in a script's callback, and at closing. */
  readonly interruptions = new News<void>();
  /** Until the next reset. */
  crash: Crash | undefined;
  /** How many calls are waiting for a reset. */
  expectedResets = 0;
  closed = false;
  /** Makes the error where it is thrown, so that its stack names the script's line. */
  #failure: (() => unknown) | undefined;
  #told = false;

  constructor(readonly name: string, readonly uno: Uno, realTime: boolean) {
    this.clock = new EmulatedClock(uno.core, realTime);
    uno.crashes.listen((crash) => {
      this.crash = crash;
      this.#fail(() => new CrashError(name, crash));
    });
    uno.resets.listen(({ cause }) => {
      if (this.crash && this.#told) this.#failure = undefined;
      this.crash = undefined;
      const warning = UNEXPECTED_RESETS[cause];
      if (warning && this.expectedResets === 0) uno.core.warn(warning);
    });
  }

  /** Puts a chip that has not yet run on another's time. */
  join(other: RunningChip): void {
    this.clock.join(other.clock);
    this.uno.powerOn();
  }

  /** Throws if the chip has crashed or is closed. */
  check(): void {
    if (this.closed) throw closedError(this.name);
    if (!this.#failure) return;
    this.#told = true;
    throw this.#failure();
  }

  /** Throws a failure that no call has thrown yet. */
  checkUntold(): void {
    if (!this.#told && !this.closed) this.check();
  }

  /** Wraps a script's callback, so that its error fails the script's wait and spares the chip. */
  guarded<Args extends unknown[], Result>(
    callback: (...args: Args) => Result,
  ): (...args: Args) => Result | undefined {
    return (...args) => {
      try {
        return callback(...args);
      } catch (error) {
        this.#fail(() => error);
      }
    };
  }

  /**
   * Runs the chip until `listen`'s callback is called, and stops on that cycle. It gives undefined
   * after `seconds` or an abort. `listen` returns the function that stops it.
   */
  async until<Result>(
    seconds: number,
    listen?: (finish: (result: Result) => void) => () => void,
    signal?: AbortSignal,
  ): Promise<Result | undefined> {
    const result = await this.untilOrClosed(seconds, listen, signal);
    // A loop that plays a part is still waiting when its scenario ends, and that is no error.
    if (this.closed) await new Promise(() => {});
    this.check();
    return result;
  }

  /** As `until`, but closing ends the wait too. The caller must `check` afterwards. */
  untilOrClosed<Result>(
    seconds: number,
    listen?: (finish: (result: Result) => void) => () => void,
    signal?: AbortSignal,
  ): Promise<Result | undefined> {
    this.check();
    if (signal?.aborted) return Promise.resolve(undefined);
    const { promise, resolve } = Promise.withResolvers<Result | undefined>();
    const finish = (result?: Result) => {
      for (const stop of stops.splice(0)) stop?.();
      this.clock.pause();
      resolve(result);
    };
    const giveUp = () => finish();
    const stops = [
      listen?.(finish),
      seconds < Infinity ? this.clock.after(seconds, giveUp) : undefined,
      this.interruptions.listen(giveUp),
      signal && (() => signal.removeEventListener("abort", giveUp)),
    ];
    signal?.addEventListener("abort", giveUp);
    return promise;
  }

  close(): void {
    this.closed = true;
    this.clock.stop();
    this.interruptions.tell();
  }

  #fail(makeError: () => unknown): void {
    if (this.#failure) return;
    this.#failure = makeError;
    this.#told = false;
    this.interruptions.tell();
  }
}
