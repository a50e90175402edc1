import { setImmediate as nextTask } from "node:timers/promises";
import { CPU_HZ } from "../uno_clock.ts";
import type { Core } from "./chip/core.ts";

/** The most that runs before the host's event loop gets a turn. */
const SLICE_CYCLES = CPU_HZ / 100;
/** Several chips take turns of 10 µs, so none is ever further ahead of another. */
const TURN_CYCLES = CPU_HZ / 100_000;
/** A paced board that falls further behind the wall clock forgets the rest, and does not rush. */
const MOST_LAG_CYCLES = CPU_HZ / 10;
/** A paced board runs every millisecond for a while after any traffic, and otherwise less often. */
const BUSY_NAP_MS = 1, IDLE_NAP_MS = 10, BUSY_FOR_CYCLES = CPU_HZ / 20;
const CYCLES_A_MS = CPU_HZ / 1000;

/** A chip, and the host's timers on it. */
export interface Member {
  readonly core: Core;
  readonly timers: Set<{ readonly cycle: number; readonly callback: () => void }>;
  /** Called each time the chips have run. */
  afterSlice(): void;
}

/**
 * Runs one or more chips on one time. They run only between tasks, and pause whenever one has woken
 * the host, so what the host does next lands on the same cycle in every run. When paced, they trail
 * the wall clock and never lead it.
 */
export class Timeline {
  #members: readonly Member[] = [];
  /** The cycle that every chip has reached. */
  #reached = 0;
  #sliceEnd = 0;
  #running = false;
  #wallMsAtZero = performance.now();
  #busyUntil = 0;
  #endNap: (() => void) | undefined;

  constructor(readonly realTime: boolean) {}

  /** The cycle of the chip that is furthest on. */
  get now(): number {
    return Math.max(this.#reached, ...this.#members.map(({ core }) => core.now));
  }

  add(member: Member): void {
    this.#members = [...this.#members, member];
    if (this.realTime && !this.#running) this.#run();
  }

  remove(member: Member): void {
    this.#members = this.#members.filter((other) => other !== member);
    this.#endNap?.();
  }

  /** Ends the slice in progress at this cycle, if it would have gone further. */
  stopBy(cycle: number): void {
    this.#sliceEnd = Math.min(this.#sliceEnd, cycle);
    for (const { core } of this.#members) core.stopBy(Math.max(cycle, core.now));
  }

  /** To be told of each new timer, which may be due before the slice in progress would end. */
  expect(cycle: number): void {
    this.stopBy(cycle);
    if (!this.#running) this.#run();
    if (cycle - this.#reached < IDLE_NAP_MS * CYCLES_A_MS) this.#endNap?.();
  }

  /** Tells a paced timeline that bytes are moving, so that a long nap holds no answer back. */
  noteTraffic(): void {
    if (this.#reached >= this.#busyUntil) this.#endNap?.();
    this.#busyUntil = this.#reached + BUSY_FOR_CYCLES;
  }

  /** Runs paced chips up to the wall clock, so that what comes next does not land in their past. */
  catchUp(): void {
    this.#slice(2 * SLICE_CYCLES);
  }

  async #run(): Promise<void> {
    this.#running = true;
    try {
      for (await nextTask(); this.#members.some(({ timers }) => this.realTime || timers.size);) {
        const caughtUp = this.#slice(this.realTime ? 2 * SLICE_CYCLES : SLICE_CYCLES);
        await (caughtUp ? this.#nap() : nextTask());
      }
    } finally {
      this.#running = false;
    }
  }

  /** Returns whether the chips have reached the wall clock. */
  #slice(mostCycles: number): boolean {
    const members = this.#members;
    const wall = this.realTime ? this.#wallCycle() : Infinity;
    this.#sliceEnd = Math.min(this.#reached + mostCycles, wall, this.#nextTimer());
    do this.#takeTurns(members); while (this.#reached < this.#sliceEnd);
    for (const member of members) {
      const { timers, core } = member;
      for (const timer of [...timers]) {
        if (timer.cycle <= core.now && timers.delete(timer)) timer.callback();
      }
      member.afterSlice();
    }
    return this.#reached >= wall;
  }

  #takeTurns(members: readonly Member[]): void {
    let end = Infinity;
    if (members.length > 1) {
      for (const { core } of members) end = Math.min(end, core.quietUntil + TURN_CYCLES);
    }
    for (const { core } of members) {
      core.runUntil(Math.max(core.now, Math.min(end, this.#sliceEnd)), true);
    }
    this.#reached = Math.max(this.#reached, Math.min(end, this.#sliceEnd));
  }

  #wallCycle(): number {
    const wall = Math.floor((performance.now() - this.#wallMsAtZero) * CYCLES_A_MS);
    const forgotten = Math.max(0, wall - this.#reached - MOST_LAG_CYCLES);
    this.#wallMsAtZero += forgotten / CYCLES_A_MS;
    return wall - forgotten;
  }

  #nextTimer(): number {
    let first = Infinity;
    for (const { timers } of this.#members) {
      for (const { cycle } of timers) first = Math.min(first, cycle);
    }
    return first;
  }

  #nap(): Promise<void> {
    const longest = this.#reached < this.#busyUntil ? BUSY_NAP_MS : IDLE_NAP_MS;
    const ms = Math.min(longest, Math.ceil((this.#nextTimer() - this.#reached) / CYCLES_A_MS));
    return new Promise((resolve) => {
      const end = this.#endNap = () => {
        this.#endNap = undefined;
        clearTimeout(timer);
        resolve();
      };
      const timer = setTimeout(end, this.#members.length === 0 ? 0 : ms);
    });
  }
}
