import type { Waveform } from "./timer_specs.ts";

/** Flags, as TIFR holds them. Match B is the bit above match A. */
export const OVERFLOW = 0x01, MATCH_A = 0x02, CAPTURE = 0x20;
/** Values of the COM bits. In a PWM mode, CLEAR is non-inverting and SET is inverting. */
const OFF = 0, TOGGLE = 1, SET = 3;
const SETTLING_PERIODS = 4;

/** One output compare unit. */
export class Compare {
  /** OCR as firmware sees it, and as the comparator does: a PWM mode copies it once a period. */
  buffer = 0;
  value = 0;
  action = OFF;
  high = false;

  /** A match's effect on the output. Counting down, or at the start of a fast period, reverses it. */
  act(reversed = false): void {
    if (this.action === TOGGLE) this.high = !this.high;
    else if (this.action !== OFF) this.high = (this.action === SET) !== reversed;
  }
}

/**
 * A timer's counter and waveform generator. It jumps from one count that matters to the next, so its
 * cost does not grow with its clock rate. As in the datasheet's timing diagrams, a match acts on the
 * tick that leaves the count, which makes fast PWM high for OCR + 1 ticks.
 */
export class Counter {
  readonly units = [new Compare(), new Compare()] as const;
  count = 0;
  icr = 0;
  /** Flags raised since the owner last cleared this. */
  flags = 0;
  #waveform: Waveform;
  #down = false;
  #matchBlocked = false;

  constructor(readonly max: number) {
    this.#waveform = { kind: "normal", top: max };
  }

  get waveform(): Waveform {
    return this.#waveform;
  }

  /** `actions` are the COM bits of A and B. */
  configure(waveform: Waveform, actions: readonly number[]): void {
    this.#waveform = waveform;
    const { kind, top } = waveform;
    if (!this.#dualSlope) this.#down = false;
    if (kind === "normal") this.#loadBuffers();
    this.units.forEach((unit, n) => {
      const canToggle = kind === "normal" || n === 0 && typeof top !== "number";
      unit.action = actions[n] === TOGGLE && !canToggle ? OFF : actions[n];
    });
  }

  /** Writing the count blocks a match on the next tick. */
  write(count: number): void {
    this.count = count;
    this.#matchBlocked = true;
  }

  writeCompare(unit: Compare, value: number): void {
    const { kind, top } = this.#waveform;
    unit.buffer = typeof top === "number" ? value & top : value;
    if (kind === "normal") unit.value = unit.buffer;
  }

  /** How many ticks from now the next one comes that can raise a flag or move an output. */
  ticksToEvent(): number {
    const { count, units: [a, b] } = this;
    if (this.#matchBlocked) return 1;
    if (this.#down) {
      const stop = Math.max(1, a.value <= count ? a.value : 0, b.value <= count ? b.value : 0);
      return count === this.#top ? 1 : Math.max(1, count - stop + 1);
    }
    let stop = this.#top >= count ? this.#top : this.max;
    if (a.value >= count && a.value < stop) stop = a.value;
    if (b.value >= count && b.value < stop) stop = b.value;
    return stop - count + 1;
  }

  /** Counts on. Only the outputs' final levels are kept, so a watcher goes event by event. */
  advance(ticks: number): void {
    if (ticks < this.ticksToEvent()) return void (this.count += this.#down ? -ticks : ticks);
    // After a few periods a stray count has wrapped and new values have loaded. From then on
    // everything repeats, a toggled output every second period.
    const left = ticks - this.#runPeriods(ticks, SETTLING_PERIODS);
    if (left === 0) return;
    const period = this.#dualSlope ? Math.max(1, 2 * this.#top) : this.#top + 1;
    this.#runPeriods(left % (2 * period), Infinity);
  }

  get #top(): number {
    const { top } = this.#waveform;
    return top === "OCRA" ? this.units[0].value : top === "ICR" ? this.icr : top;
  }

  get #dualSlope(): boolean {
    return this.#waveform.kind !== "normal" && this.#waveform.kind !== "fast";
  }

  /** Runs until the ticks are used or the count has come to zero so often. Returns the ticks used. */
  #runPeriods(ticks: number, periods: number): number {
    let left = ticks;
    while (left > 0 && periods > 0) {
      const plain = Math.min(left, this.ticksToEvent() - 1);
      this.count += this.#down ? -plain : plain;
      if ((left -= plain) === 0) break;
      if (this.#dualSlope) this.#tickDualSlope();
      else this.#tickSingleSlope();
      left--;
      if (this.count === 0) periods--;
    }
    return ticks - left;
  }

  #tickSingleSlope(): void {
    const { count } = this;
    const atTop = count === this.#top;
    const fast = this.#waveform.kind === "fast";
    this.#match();
    this.count = atTop ? 0 : count + 1 & this.max;
    if (fast ? atTop : count === this.max) this.flags |= OVERFLOW;
    if (atTop && this.#waveform.top === "ICR") this.flags |= CAPTURE;
    if (!fast || this.count !== 0) return;
    this.#loadBuffers();
    for (const unit of this.units) if (unit.action > TOGGLE) unit.act(true);
  }

  #tickDualSlope(): void {
    const { kind, top } = this.#waveform;
    if (this.count === this.#top) {
      this.#down = true;
      if (top === "ICR") this.flags |= CAPTURE;
      this.#match();
      if (kind === "phase") this.#loadAtTop();
    } else this.#match();
    this.count = this.#down ? Math.max(0, this.count - 1) : this.count + 1 & this.max;
    if (!this.#down || this.count > 0) return;
    this.#down = false;
    this.flags |= OVERFLOW;
    if (kind === "phase and frequency") this.#loadBuffers();
  }

  /** For symmetry around the bottom, an output leaves the top as its new value would have left it. */
  #loadAtTop(): void {
    this.#loadBuffers();
    for (const unit of this.units) {
      if (unit.action > TOGGLE && unit.value <= this.count) unit.act(unit.value === this.count);
    }
  }

  #match(): void {
    for (let n = 0; n < 2 && !this.#matchBlocked; n++) {
      if (this.units[n].value !== this.count) continue;
      this.flags |= MATCH_A << n;
      this.units[n].act(this.#down);
    }
    this.#matchBlocked = false;
  }

  #loadBuffers(): void {
    for (const unit of this.units) unit.value = unit.buffer;
  }
}
