import { type Alarm, type Core, EXTENDED_STANDBY, POWER_SAVE } from "./core.ts";
import { CAPTURE, Counter, MATCH_A, OVERFLOW } from "./counter.ts";
import { Interrupt } from "./interrupt.ts";
import type { LazyDriver, Pins } from "./pins.ts";
import { CAPTURE_PIN, PRR, type TimerSpec } from "./timer_specs.ts";

// Bits of TCCRB.
const CLOCK_SELECT = 0x07, CAPTURE_RISING = 0x40, NOISE_CANCELLER = 0x80;
const FORCE_A = 0x80, FORCE_BITS = 0xc0;
const RISING_CLOCK = 7;
/** The noise canceller passes a level once it has lasted this many cycles. */
const STEADY_CLOCKS = 4;

const EARLY_ICR = "ICR1 was written while the WGM bits do not make it timer 1's top, " +
  "so the chip ignores the write\nSet the WGM bits in TCCR1A and TCCR1B first.";

const triggersAdc = ({ onRaised }: Interrupt) => onRaised !== undefined;

/**
 * A timer's registers, interrupts and pins. Its counter is brought up to date only when something
 * can tell: a register is used, an interrupt is enabled, or an output is watched.
 */
export class Timer implements LazyDriver {
  /** Match A, match B, overflow, and timer 1's input capture. */
  readonly interrupts: readonly Interrupt[];
  /** Whether the capture pin is heard. The comparator can take its place. */
  hearsCapturePin: () => boolean = () => true;
  lazyPins = 0;
  readonly #counter: Counter;
  readonly #steady: Alarm | undefined;
  readonly #alarm: Alarm;
  readonly #useClockPin: ((on: boolean) => void) | undefined;
  /** Cycles a tick, or 0 while the timer stands still or counts its pin. */
  #divider = 0;
  #countedTo = 0;
  /** The cycle from which the prescaler counts, and the length of the clock's tick since then. */
  #origin: number;
  #cyclesPerClock = 1;
  #prescalerHeld = false;
  #captureLevel = false;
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
    this.#origin = core.now;
    this.#alarm = core.alarm(() => this.catchUp());
    this.interrupts = [MATCH_A, MATCH_A << 1, OVERFLOW, ...ICR ? [CAPTURE] : []].map((mask, n) =>
      new Interrupt(core, mask === CAPTURE ? vector - 1 : vector + n, [TIFR, mask], [TIMSK, mask])
    );
    if (clockPin) this.#useClockPin = pins.sense(clockPin, (high) => this.#clockEdge(high));
    if (ICR) {
      this.#steady = core.alarm(() => this.#capture(this.#captureLevel));
      pins.sense(CAPTURE_PIN, (high) => this.hearsCapturePin() && this.captureEdge(high))(true);
    }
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

  /** Starts the prescaler's count again. While it is `held`, the timer stands still. */
  restartPrescaler(held: boolean): void {
    this.#change(() => {
      this.#origin = this.core.now;
      this.#prescalerHeld = held;
      this.#configure();
    });
  }

  /** An edge at the input capture unit. */
  captureEdge(high: boolean): void {
    this.#captureLevel = high;
    if (!(this.#control & NOISE_CANCELLER)) this.#capture(high);
    // A pulse that is too short is dropped with both of its edges.
    else if (this.#steady!.due < Infinity) this.#steady!.cancel();
    else this.#steady!.afterClocks(STEADY_CLOCKS);
  }

  get #clocked(): boolean {
    const { core: { data, ioClock, sleepMode }, spec } = this;
    const saving = sleepMode === POWER_SAVE || sleepMode === EXTENDED_STANDBY;
    return !(data[PRR] & spec.powerBit) && (ioClock || saving && spec.runsInPowerSave === true);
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
    const from = this.#countedTo, divider = this.#divider, origin = this.#origin;
    const to = this.#countedTo = Math.max(from, this.core.now);
    const ticks = divider &&
      Math.floor((to - origin) / divider) - Math.floor((from - origin) / divider);
    if (ticks > 0) this.#counter.advance(ticks);
    return ticks > 0;
  }

  #publish(): void {
    const counter = this.#counter;
    this.core.data[this.spec.TIFR] |= counter.flags;
    counter.flags = 0;
    for (const interrupt of this.interrupts) interrupt.update();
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
    const noticed = core.data[spec.TIMSK] !== 0 || this.interrupts.some(triggersAdc) ||
      a.action && pins.isWatched(spec.outputPins[0]) ||
      b.action && pins.isWatched(spec.outputPins[1]);
    if (!noticed || divider === 0) return this.#alarm.cancel();
    const ticks = Math.floor((this.#countedTo - this.#origin) / divider);
    this.#alarm.at(this.#origin + (ticks + this.#counter.ticksToEvent()) * divider);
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
    if (core.prescaler !== this.#cyclesPerClock) {
      const clocks = Math.floor((core.now - this.#origin) / this.#cyclesPerClock);
      this.#origin = core.now - clocks * (this.#cyclesPerClock = core.prescaler);
    }
    const runs = this.#clocked && !this.#prescalerHeld;
    this.#divider = runs ? (spec.dividers[clock] ?? 0) * core.prescaler : 0;
    this.#useClockPin?.(clock >= spec.dividers.length);
    this.lazyPins = 0;
    units.forEach(({ action }, n) => {
      if (action) this.lazyPins |= 1 << spec.outputPins[n];
      if (connected[n] && !action) this.pins.drive(spec.outputPins[n], undefined);
    });
  }

  #force(bits: number): void {
    if (this.#counter.waveform.kind !== "normal") return;
    this.#counter.units.forEach((unit, n) => bits & FORCE_A >> n && unit.act());
  }

  #clockEdge(high: boolean): void {
    if (!this.#clocked || high !== ((this.#control & CLOCK_SELECT) === RISING_CLOCK)) return;
    this.#change(() => this.#counter.advance(1));
  }

  #capture(high: boolean): void {
    const counter = this.#counter;
    if (!this.#clocked) return;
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
      else if (value !== counter.icr) this.core.warn(EARLY_ICR);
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
