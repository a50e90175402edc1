import { setImmediate as nextTask } from "node:timers/promises";
import type { Clock } from "../links/clock.ts";
import { CPU_HZ } from "../uno_clock.ts";
import type { Core } from "./chip/core.ts";

/** The most that runs before the host's event loop gets a turn. */
const SLICE_CYCLES = CPU_HZ / 100;
/** A paced board that falls further behind the wall clock forgets the rest, and does not rush. */
const MOST_LAG_CYCLES = CPU_HZ / 10;
/** A paced board runs every millisecond for a while after any traffic, and otherwise less often. */
const BUSY_NAP_MS = 1, IDLE_NAP_MS = 10, BUSY_FOR_CYCLES = CPU_HZ / 20;
const CYCLES_A_MS = CPU_HZ / 1000;

/**
 * Time as the emulated CPU's cycle count. The CPU runs only between tasks, and pauses whenever it
 * has woken the host, so what the host does next lands on the same cycle in every run. When paced,
 * it trails the wall clock and never leads it.
 */
export class EmulatedClock implements Clock {
  readonly kind = "emulated";
  /** Called each time the CPU has run. */
  afterSlice: () => void = () => {};
  readonly #core: Core;
  readonly #timers = new Set<{ cycle: number; callback: () => void }>();
  #running = false;
  #stopped = false;
  #wallMsAtZero = performance.now();
  #busyUntil = 0;
  #endNap: (() => void) | undefined;

  constructor(core: Core, readonly realTime: boolean) {
    this.#core = core;
    if (realTime) this.#run();
  }

  now(): number {
    return this.#core.now / CPU_HZ;
  }

  after(seconds: number, callback: () => void): () => void {
    const timer = { cycle: this.#core.now + (Math.round(seconds * CPU_HZ) || 0), callback };
    this.#timers.add(timer);
    if (!this.#running) this.#run();
    if (seconds * 1000 < IDLE_NAP_MS) this.#endNap?.();
    return () => this.#timers.delete(timer);
  }

  /** Tells a paced clock that bytes are moving, so that answers are not held back by a long nap. */
  noteTraffic(): void {
    if (this.#core.now >= this.#busyUntil) this.#endNap?.();
    this.#busyUntil = this.#core.now + BUSY_FOR_CYCLES;
  }

  /** Runs a paced board up to the wall clock, so that what comes next does not land in its past. */
  catchUp(): void {
    if (!this.#stopped) this.#slice(2 * SLICE_CYCLES);
  }

  /** Powers the board off. Timers that are left never fire. */
  stop(): void {
    this.#stopped = true;
    this.#endNap?.();
  }

  async #run(): Promise<void> {
    this.#running = true;
    for (await nextTask(); !this.#stopped && (this.realTime || this.#timers.size > 0);) {
      const caughtUp = this.#slice(this.realTime ? 2 * SLICE_CYCLES : SLICE_CYCLES);
      await (caughtUp ? this.#nap() : nextTask());
    }
    this.#running = false;
  }

  /** Returns whether the board has reached the wall clock. */
  #slice(mostCycles: number): boolean {
    const core = this.#core;
    const wall = this.realTime ? this.#wallCycle() : Infinity;
    core.runUntil(Math.min(core.now + mostCycles, wall, this.#nextTimer()));
    for (const timer of [...this.#timers]) {
      if (timer.cycle <= core.now && this.#timers.delete(timer)) timer.callback();
    }
    this.afterSlice();
    return core.now >= wall;
  }

  #wallCycle(): number {
    const wall = Math.floor((performance.now() - this.#wallMsAtZero) * CYCLES_A_MS);
    const forgotten = Math.max(0, wall - this.#core.now - MOST_LAG_CYCLES);
    this.#wallMsAtZero += forgotten / CYCLES_A_MS;
    return wall - forgotten;
  }

  #nextTimer(): number {
    let first = Infinity;
    for (const { cycle } of this.#timers) first = Math.min(first, cycle);
    return first;
  }

  #nap(): Promise<void> {
    const { now } = this.#core;
    const longest = now < this.#busyUntil ? BUSY_NAP_MS : IDLE_NAP_MS;
    const ms = Math.min(longest, Math.ceil((this.#nextTimer() - now) / CYCLES_A_MS));
    return new Promise((resolve) => {
      const end = this.#endNap = () => {
        this.#endNap = undefined;
        clearTimeout(timer);
        resolve();
      };
      const timer = setTimeout(end, this.#stopped ? 0 : ms);
    });
  }
}
