// The limits of a switch, judged by what its pin did and not by the calls that led there.
// A cycle is one time on, from its on edge to its off edge. Times are in seconds.

const MINUTE = 60;

/** What a switch may do. `Infinity` is no limit. */
export interface SwitchLimits {
  readonly maxOn: number;
  readonly switchesPerMinute: number;
  /** Whether it must stay off for as long as it was on, as a coil must to cool. */
  readonly rests: boolean;
}

/** What a pin has done. It outlives a channel, so that making a new one lifts no limit. */
export class PinRecord {
  /** The cycle under way. `longest` is the time after which the board itself ends it. */
  cycle: { readonly start: number; readonly longest: number } | undefined;
  /** When the pin will have been off for as long as its last cycle lasted. */
  restedAt = -Infinity;
  /** When recent cycles ended, oldest first. */
  ends: number[] = [];
}

/** Every doubt counts against the output: give it the earliest start and the latest end. */
export class SwitchGuards {
  constructor(readonly limits: SwitchLimits, private readonly pin: PinRecord) {}

  /** Whether the pin may be on. */
  get on(): boolean {
    return this.pin.cycle !== undefined;
  }

  turnedOn(now: number, longest: number): void {
    this.pin.cycle ??= { start: now, longest };
  }

  turnedOff(now: number): void {
    const { pin, pin: { cycle } } = this;
    if (!cycle) return;
    pin.cycle = undefined;
    if (this.limits.rests) pin.restedAt = now + Math.min(now - cycle.start, cycle.longest);
    if (this.limits.switchesPerMinute < Infinity) pin.ends.push(now);
  }

  /** How much longer the pin must stay off. */
  restLeft(now: number): number {
    return this.limits.rests ? Math.max(0, this.pin.restedAt - now) : 0;
  }

  /** How much longer the pin may stay on. */
  onTimeLeft(now: number): number {
    return this.limits.maxOn - (now - (this.pin.cycle?.start ?? now));
  }

  /**
   * Whether one more cycle fits, after `waiting` others. Each counts as two switches, from when it
   * is let in until a minute after its end. So no minute can hold too many, however long the cycles
   * wait or last, and an off never has to be refused.
   */
  allowsCycle(now: number, waiting: number): boolean {
    const { pin } = this;
    pin.ends = pin.ends.filter((end) => end > now - MINUTE);
    const cycles = pin.ends.length + (this.on ? 1 : 0) + waiting + 1;
    return 2 * cycles <= this.limits.switchesPerMinute;
  }
}
