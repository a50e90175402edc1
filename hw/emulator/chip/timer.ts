import type { Alarm, Core } from "./core.ts";
import { CAPTURE, Counter, MATCH_A, OVERFLOW } from "./counter.ts";
import { Interrupt } from "./interrupt.ts";
import type { LazyDriver, Pins } from "./pins.ts";
import { CAPTURE_PIN, type TimerSpec } from "./timer_specs.ts";

// Bits of TCCRB.
const CLOCK_SELECT = 0x07, CAPTURE_RISING = 0x40;
const FORCE_A = 0x80, FORCE_BITS = 0xc0;
const RISING_CLOCK = 7;

/**
 * A timer's registers, interrupts and pins. Its counter is brought up to date only when something
 * can tell: a register is used, an interrupt is enabled, or an output is watched.
 */
export class Timer implements LazyDriver {
  readonly #counter: Counter;
  readonly #interrupts: Interrupt[];
  readonly #alarm: Alarm;
  readonly #useClockPin: ((on: boolean) => void) | undefined;
  /** Cycles a tick, or 0 while the timer stands still or counts its pin. */
  #divider = 0;
  #countedTo = 0;
  #publishing = false;
  /** The high byte on its way to or from any of the 16-bit registers. */
  #temp = 0;

  constructor(
    private readonly core: Core,
    private readonly pins: Pins,
    private readonly spec: TimerSpec,
  ) {
    const { vector, TIFR, TIMSK, ICR, clockPin } = spec;
    this.#counter = new Counter(spec.max);
    this.#alarm = core.alarm(() => this.catchUp());
    this.#interrupts = [MATCH_A, MATCH_A << 1, OVERFLOW, ...ICR ? [CAPTURE] : []].map((mask, n) =>
      new Interrupt(core, mask === CAPTURE ? vector - 1 : vector + n, [TIFR, mask], [TIMSK, mask])
    );
    if (clockPin) this.#useClockPin = pins.sense(clockPin, (high) => this.#clockEdge(high));
    if (ICR) pins.sense(CAPTURE_PIN, (high) => this.#captureEdge(high))(true);
    this.#hookControl();
    this.#hookValues();
    core.onClockChange(() => this.#change(() => this.#configure()));
    pins.addDriver(this);
  }

  catchUp(): void {
    // A listener on one of this timer's pins may ask for a level.
    if (this.#publishing || this.#divider === 0) return;
    if (this.#count()) this.#publish();
    this.#schedule();
  }

  /** Until its alarm no flag or output changes. That makes `delay()`, which polls, cheap. */
  get #isBeforeAlarm(): boolean {
    const { due } = this.#alarm;
    return this.core.now < due && due < Infinity;
  }

  get #control(): number {
    return this.core.data[this.spec.TCCRA + 1];
  }

  /** The prescaler runs freely, so ticks fall on multiples of the divider. */
  #count(): boolean {
    const from = this.#countedTo, divider = this.#divider;
    const to = this.#countedTo = Math.max(from, this.core.now);
    const ticks = divider && Math.floor(to / divider) - Math.floor(from / divider);
    if (ticks > 0) this.#counter.advance(ticks);
    return ticks > 0;
  }

  #publish(): void {
    const counter = this.#counter;
    this.core.data[this.spec.TIFR] |= counter.flags;
    counter.flags = 0;
    for (const interrupt of this.#interrupts) interrupt.update();
    this.#publishing = true;
    for (let n = 0; n < 2; n++) {
      const { action, high } = counter.units[n];
      if (action) this.pins.drive(this.spec.outputPins[n], high);
    }
    this.#publishing = false;
  }

  #schedule(): void {
    const { core, pins, spec } = this;
    const [a, b] = this.#counter.units, divider = this.#divider;
    const noticed = core.data[spec.TIMSK] !== 0 ||
      a.action && pins.isWatched(spec.outputPins[0]) ||
      b.action && pins.isWatched(spec.outputPins[1]);
    if (!noticed || divider === 0) return this.#alarm.cancel();
    const ticks = Math.floor(this.#countedTo / divider) + this.#counter.ticksToEvent();
    this.#alarm.at(ticks * divider);
  }

  /** Applies a change at the current cycle. */
  #change(apply: () => void): void {
    if (this.#count()) this.#publish();
    apply();
    this.#publish();
    this.#schedule();
  }

  #configure(): void {
    const { core, spec } = this;
    const { units } = this.#counter;
    const modes = core.data[spec.TCCRA], clock = this.#control & CLOCK_SELECT;
    const waveform =
      spec.waveforms[(this.#control >> 1 & 0x0c | modes & 3) % spec.waveforms.length];
    const connected = units.map(({ action }) => action !== 0);
    this.#counter.configure(waveform, [modes >> 6, modes >> 4 & 3]);
    this.#divider = core.ioClock ? spec.dividers[clock] ?? 0 : 0;
    this.#useClockPin?.(clock >= spec.dividers.length);
    units.forEach(({ action }, n) => {
      if (connected[n] && !action) this.pins.drive(spec.outputPins[n], undefined);
    });
  }

  #force(bits: number): void {
    if (this.#counter.waveform.kind !== "normal") return;
    this.#counter.units.forEach((unit, n) => bits & FORCE_A >> n && unit.act());
  }

  #clockEdge(high: boolean): void {
    if (!this.core.ioClock || high !== ((this.#control & CLOCK_SELECT) === RISING_CLOCK)) return;
    this.#change(() => this.#counter.advance(1));
  }

  #captureEdge(high: boolean): void {
    const counter = this.#counter;
    if (counter.waveform.top === "ICR" || high !== ((this.#control & CAPTURE_RISING) !== 0)) return;
    this.#change(() => {
      counter.icr = counter.count;
      counter.flags |= CAPTURE;
    });
  }

  #onWrite(address: number, write: (value: number, mask: number) => void): void {
    this.core.onWrite(address, (value, mask) => this.#change(() => write(value, mask)));
  }

  #hookControl(): void {
    const { core, core: { data }, spec: { TCCRA, FOC, TIMSK, TIFR } } = this;
    for (const address of new Set([TCCRA, TCCRA + 1, FOC])) {
      this.#onWrite(address, (value) => {
        data[address] = address === FOC ? value & ~FORCE_BITS : value;
        this.#configure();
        if (address === FOC) this.#force(value);
      });
    }
    this.#onWrite(TIMSK, (value) => data[TIMSK] = value);
    this.#onWrite(TIFR, (value, mask) => data[TIFR] &= ~(value & mask));
    core.onRead(TIFR, () => {
      if (!this.#isBeforeAlarm) this.catchUp();
      return data[TIFR];
    });
  }

  #hookValues(): void {
    const { TCNT, OCR, ICR } = this.spec;
    const counter = this.#counter;
    this.#hookValue(TCNT, () => counter.count, (value) => counter.write(value));
    counter.units.forEach((unit, n) => {
      this.#hookValue(OCR[n], () => unit.buffer, (value) => counter.writeCompare(unit, value));
    });
    if (!ICR) return;
    this.#hookValue(ICR, () => counter.icr, (value) => {
      if (counter.waveform.top === "ICR") counter.icr = value;
    });
  }

  /** A 16-bit register moves whole when its low byte is used. Only reading OCR needs no TEMP. */
  #hookValue(address: number, read: () => number, write: (value: number) => void): void {
    const { core, spec } = this;
    const latches = spec.max > 0xff && !spec.OCR.includes(address);
    this.#onWrite(address, (low) => write(this.#temp << 8 | low));
    core.onRead(address, () => {
      if (this.#isBeforeAlarm) this.#count();
      else this.catchUp();
      if (latches) this.#temp = read() >> 8;
      return read() & 0xff;
    });
    if (spec.max === 0xff) return;
    core.onWrite(address + 1, (high) => this.#temp = high);
    core.onRead(address + 1, () => latches ? this.#temp : read() >> 8);
  }
}
