import { setImmediate as nextTask, setTimeout as delay } from "node:timers/promises";
import type { Clock } from "../links/clock.ts";
import { CPU_HZ, type Uno } from "./uno.ts";

/** The most that runs before the host's event loop gets a turn. */
const SLICE_CYCLES = CPU_HZ / 100;
/** A paced board that falls further behind the wall clock forgets the rest, and does not rush. */
const MOST_LAG_SECONDS = 0.1;

/**
 * Time as the emulated CPU's cycle count. The CPU runs only between tasks, and pauses whenever it
 * has woken the host, so what the host does next lands on the same cycle in every run.
 */
export class EmulatedClock implements Clock {
  readonly kind = "emulated";
  readonly #uno: Uno;
  readonly #timers = new Set<{ cycle: number; callback: () => void }>();
  #running = false;
  #stopped = false;

  constructor(uno: Uno, readonly realTime: boolean) {
    this.#uno = uno;
    if (realTime) this.#run();
  }

  now(): number {
    return this.#uno.cpu.cycles / CPU_HZ;
  }

  after(seconds: number, callback: () => void): () => void {
    const timer = { cycle: this.#uno.cpu.cycles + Math.round(seconds * CPU_HZ), callback };
    this.#timers.add(timer);
    if (!this.#running) this.#run();
    return () => this.#timers.delete(timer);
  }

  /** Powers the board off. Timers that are left never fire. */
  stop(): void {
    this.#stopped = true;
  }

  async #run(): Promise<void> {
    this.#running = true;
    let wallAtZero = performance.now() / 1000 - this.now();
    for (await nextTask(); !this.#stopped && (this.realTime || this.#timers.size > 0);) {
      let until = this.#uno.cpu.cycles + (this.realTime ? SLICE_CYCLES / 10 : SLICE_CYCLES);
      for (const { cycle } of this.#timers) until = Math.min(until, cycle);
      this.#uno.runUntil(until);
      for (const timer of [...this.#timers]) {
        if (timer.cycle <= this.#uno.cpu.cycles && this.#timers.delete(timer)) timer.callback();
      }
      const lead = this.realTime ? wallAtZero + this.now() - performance.now() / 1000 : 0;
      if (lead < -MOST_LAG_SECONDS) wallAtZero -= lead + MOST_LAG_SECONDS;
      await (lead > 0.001 ? delay(lead * 1000) : nextTask());
    }
    this.#running = false;
  }
}
