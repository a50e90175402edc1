import type { Duration } from "../../base/units.ts";
import { type Clock, toDelay } from "../links/clock.ts";
import { CPU_HZ } from "../uno_clock.ts";
import type { Core } from "./chip/core.ts";
import { type Member, Timeline } from "./timeline.ts";

/** Time as an emulated chip's cycle count. A timer's callback runs on its very cycle. */
export class EmulatedClock implements Clock {
  readonly kind = "emulated";
  /** Called each time the chip has run. */
  afterSlice: () => void = () => {};
  readonly #member: Member;
  #timeline: Timeline;
  #stopped = false;

  constructor(core: Core, readonly realTime: boolean) {
    this.#member = { core, timers: new Set(), afterSlice: () => this.afterSlice() };
    this.#timeline = new Timeline(realTime);
    this.#timeline.add(this.#member);
  }

  now(): number {
    return this.#member.core.now / CPU_HZ;
  }

  after(delay: Duration, callback: () => void): () => void {
    const seconds = toDelay(delay, callback);
    const { core, timers } = this.#member;
    if (this.#stopped) return () => {};
    const timer = { cycle: core.now + Math.max(0, Math.round(seconds * CPU_HZ) || 0), callback };
    timers.add(timer);
    this.#timeline.expect(timer.cycle);
    return () => timers.delete(timer);
  }

  /** Lets the host act on this very cycle, before the chip runs on. */
  pause(): void {
    this.#timeline.stopBy(this.#member.core.now);
  }

  /** Moves a chip that has not yet run onto another's time, so that a wait on either runs both. */
  join(other: EmulatedClock): void {
    this.#timeline.remove(this.#member);
    this.#timeline = other.#timeline;
    this.#member.core.cpu.cycles = this.#timeline.now;
    this.#timeline.add(this.#member);
  }

  /** Tells a paced clock that bytes are moving, so that answers are not held back by a long nap. */
  noteTraffic(): void {
    this.#timeline.noteTraffic();
  }

  /** Runs a paced board up to the wall clock, so that what comes next does not land in its past. */
  catchUp(): void {
    if (!this.#stopped) this.#timeline.catchUp();
  }

  /** Powers the board off. Timers that are left never fire. */
  stop(): void {
    this.#stopped = true;
    this.#timeline.remove(this.#member);
  }
}
