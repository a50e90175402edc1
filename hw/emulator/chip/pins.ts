import type { Core } from "./core.ts";

export const PIN_COUNT = 20;
export const FIRST_ANALOG_PIN = 14;
export const SUPPLY_VOLTS = 5;
const MCUCR = 0x55, PULL_UP_DISABLE = 0x10, MOVE_VECTORS = 0x02;
/** The registers that turn digital inputs off, with the pins that their bits stand for. */
const DIDRS = [{ DIDR: 0x7e, first: 14, count: 6 }, { DIDR: 0x7f, first: 6, count: 2 }];

/** Ports D, B and C: each one's PIN register, which DDR and PORT follow, and its Uno pins. */
export const PORTS = [
  { PIN: 0x29, first: 0, count: 8 },
  { PIN: 0x23, first: 8, count: 6 },
  { PIN: 0x26, first: 14, count: 6 },
] as const;

export type EdgeListener = (high: boolean) => void;

const ROLES = ["input", "output", "open drain"] as const;
/** How a peripheral uses a pin, whatever DDR says. An open drain only ever pulls low. */
export type PinRole = typeof ROLES[number];

/** A peripheral that works out its pins' levels only when they are looked at. */
export interface LazyDriver {
  /** A bit for each pin whose level may be out of date. */
  readonly lazyPins: number;
  catchUp(): void;
}

/** The I/O pins by their Uno numbers. Each mask holds a bit for every pin. */
export class Pins {
  readonly #core: Core;
  readonly #listeners: (readonly EdgeListener[])[] = Array(PIN_COUNT).fill([]);
  readonly #volts: (number | undefined)[] = [];
  #drivers: LazyDriver[] = [];
  /** Those outside the chip, which outlive a reset. */
  readonly #lastingDrivers: LazyDriver[] = [];
  #holdListeners: (() => void)[] = [];
  #chipListeners = new Set<() => void>();
  #levels = 0;
  #watched = 0;
  #directions = 0;
  #outputs = 0;
  #roles: Record<PinRole, number> = { input: 0, output: 0, "open drain": 0 };
  /** Pins whose digital input is off. */
  #muted = 0;
  /** Pins that a resistor outside the chip pulls to a level. */
  #pulled = 0;
  #pulledLevels = 0;
  #port = 0;
  /** Pins that a peripheral has taken from the PORT register, and its levels for them. */
  #taken = 0;
  #takenLevels = 0;
  /** Pins that something outside the chip holds at a level. */
  #held = 0;
  #heldLevels = 0;

  constructor(core: Core) {
    this.#core = core;
  }

  #hookRegisters(): void {
    const core = this.#core;
    for (const { PIN, first, count } of PORTS) {
      const { data } = core;
      const store = (address: number, value: number) => {
        data[address] = value;
        this.#readRegisters();
      };
      const port = (1 << count) - 1 << first;
      core.onRead(PIN, () => (this.#currentLevels(port) & ~this.#muted) >> first);
      core.onWrite(PIN, (toggles, mask) => store(PIN + 2, data[PIN + 2] ^ toggles & mask));
      core.onWrite(PIN + 1, (value) => store(PIN + 1, value));
      core.onWrite(PIN + 2, (value) => store(PIN + 2, value));
    }
    core.onWrite(MCUCR, (value) => {
      core.data[MCUCR] = value;
      if (value & MOVE_VECTORS) core.warn("MCUCR: moving the interrupt vectors is not modelled");
      this.#settle();
    });
    for (const { DIDR, first, count } of DIDRS) {
      const mask = (1 << count) - 1;
      core.onWrite(DIDR, (value) => {
        this.#muted = choose(mask << first, (core.data[DIDR] = value & mask) << first, this.#muted);
      });
    }
  }

  /** After the core's reset: every pin is an input again, and the peripherals are gone. */
  reset(): void {
    this.#drivers = [...this.#lastingDrivers];
    this.#holdListeners = [];
    for (const stop of this.#chipListeners) stop();
    this.#taken = this.#muted = 0;
    this.#roles = { input: 0, output: 0, "open drain": 0 };
    this.#hookRegisters();
    this.#readRegisters();
  }

  level(pin: number): boolean {
    return this.#currentLevels(1 << pin) !== 0;
  }

  volts(pin: number): number {
    const applied = this.#outputs >> pin & 1 ? undefined : this.#volts[pin];
    return applied ?? (this.level(pin) ? SUPPLY_VOLTS : 0);
  }

  /** Applies a voltage from outside, or with undefined lets the pin go. An output overrules it. */
  hold(pin: number, volts: number | undefined): void {
    this.#volts[pin] = volts;
    this.#held = withBit(this.#held, pin, volts !== undefined);
    this.#heldLevels = withBit(this.#heldLevels, pin, (volts ?? 0) >= SUPPLY_VOLTS / 2);
    this.#settle();
    for (const listener of this.#holdListeners) listener();
  }

  isOutput(pin: number): boolean {
    return (this.#outputs >> pin & 1) === 1;
  }

  isHeld(pin: number): boolean {
    return (this.#held >> pin & 1) === 1;
  }

  /** Hears, until a reset, whenever a voltage is applied to any pin or taken away. */
  onHold(listener: () => void): void {
    this.#holdListeners.push(listener);
  }

  /** Pulls a pin through a resistor outside the chip. It beats only the chip's own pull-up. */
  pull(pin: number, high: boolean): void {
    this.#pulled |= 1 << pin;
    this.#pulledLevels = withBit(this.#pulledLevels, pin, high);
    this.#settle();
  }

  /** Gives a pin to a peripheral, at first high, or with undefined back to its port. */
  take(pin: number, role: PinRole | undefined): void {
    const roles = this.#roles;
    const before = ROLES.find((one) => roles[one] >> pin & 1);
    if (role === before) return;
    for (const one of ROLES) roles[one] = withBit(roles[one], pin, one === role);
    this.drive(pin, role && true);
  }

  /** Brings every peripheral that works lazily up to now. */
  catchUp(): void {
    for (const driver of this.#drivers) driver.catchUp();
  }

  /** A peripheral's level for an output, or with undefined the PORT register's again. */
  drive(pin: number, high: boolean | undefined): void {
    this.#taken = withBit(this.#taken, pin, high !== undefined);
    this.#takenLevels = withBit(this.#takenLevels, pin, high === true);
    this.#settle();
  }

  addDriver(driver: LazyDriver, { lasts = false } = {}): void {
    if (lasts) this.#lastingDrivers.push(driver);
    this.#drivers.push(driver);
  }

  isWatched(pin: number): boolean {
    return (this.#watched >> pin & 1) === 1;
  }

  /** Hears each edge, at the core's `now`. Returns the function that stops. */
  watch(pin: number, listener: EdgeListener): () => void {
    // Edges from before now must not be heard, and those after now must be scheduled.
    this.catchUp();
    this.#setListeners(pin, [...this.#listeners[pin], listener]);
    this.catchUp();
    return () => this.#setListeners(pin, this.#listeners[pin].filter((one) => one !== listener));
  }

  /** A switch for a peripheral's own listener, which ends at a reset. DIDR spares an analog one. */
  sense(pin: number, listener: EdgeListener, { analog = false } = {}): (on: boolean) => void {
    const hear = (high: boolean) => (analog || !(this.#muted >> pin & 1)) && listener(high);
    let stop: (() => void) | undefined;
    const turn = (on: boolean) => {
      if (on) stop ??= this.watch(pin, hear);
      else stop = void stop?.();
    };
    const end = () => {
      turn(false);
      this.#chipListeners.delete(end);
    };
    this.#chipListeners.add(end);
    return turn;
  }

  #setListeners(pin: number, listeners: EdgeListener[]): void {
    this.#listeners[pin] = listeners;
    this.#watched = withBit(this.#watched, pin, listeners.length > 0);
  }

  #currentLevels(pins: number): number {
    for (const driver of this.#drivers) if (driver.lazyPins & pins) driver.catchUp();
    return this.#levels & pins;
  }

  #readRegisters(): void {
    const { data } = this.#core;
    this.#directions = this.#port = 0;
    for (const { PIN, first, count } of PORTS) {
      this.#directions |= (data[PIN + 1] & (1 << count) - 1) << first;
      this.#port |= (data[PIN + 2] & (1 << count) - 1) << first;
    }
    this.#settle();
  }

  /** An input that nothing holds reads its pull-up, or else low. */
  #settle(): void {
    const pullUps = this.#core.data[MCUCR] & PULL_UP_DISABLE ? 0 : this.#port;
    const driven = choose(this.#taken, this.#takenLevels, this.#port);
    const { input, output, "open drain": openDrain } = this.#roles;
    this.#outputs = choose(openDrain, ~driven, this.#directions & ~input | output);
    const resting = choose(this.#pulled, this.#pulledLevels, pullUps | openDrain);
    const levels = choose(this.#outputs, driven, choose(this.#held, this.#heldLevels, resting));
    let changed = (levels ^ this.#levels) & this.#watched;
    this.#levels = levels;
    for (; changed !== 0; changed &= changed - 1) {
      const pin = 31 - Math.clz32(changed & -changed);
      for (const listener of this.#listeners[pin]) listener((levels >> pin & 1) === 1);
    }
  }
}

function withBit(mask: number, bit: number, set: boolean): number {
  return set ? mask | 1 << bit : mask & ~(1 << bit);
}

function choose(mask: number, whereSet: number, elsewhere: number): number {
  return whereSet & mask | elsewhere & ~mask;
}
