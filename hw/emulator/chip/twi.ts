import type { Alarm, Core } from "./core.ts";
import { Interrupt } from "./interrupt.ts";
import type { Pins } from "./pins.ts";

export const SDA = 18, SCL = 19;
const TWBR = 0xb8, TWSR = 0xb9, TWAR = 0xba, TWDR = 0xbb, TWCR = 0xbc;
const TWINT = 0x80, TWEA = 0x40, TWSTA = 0x20, TWSTO = 0x10, TWEN = 0x04, TWIE = 0x01;
const PRESCALER = 0x03, VECTOR = 24;
// Status codes. That of a refusal is 8 above that of the same step when it is acknowledged.
const STARTED = 0x08, RESTARTED = 0x10, WRITE_BEGUN = 0x18, BYTE_SENT = 0x28, LOST = 0x38;
const READ_BEGUN = 0x40, BYTE_READ = 0x50, FREE = 0xf8, REFUSED = 8;

/** Work on the bus. It yields the clock cycles to wait. */
type Steps<Result> = Generator<number, Result>;

/**
 * The I²C master, edge by edge on A4 and A5. It hears a device only through those pins, and waits
 * while one holds the clock low. The bus is taken to have pull-ups.
 */
export class Twi {
  readonly #done: Interrupt;
  readonly #alarm: Alarm;
  #status = FREE;
  #steps: Steps<number> | undefined;

  constructor(private readonly core: Core, private readonly pins: Pins) {
    const { data } = core;
    this.#done = new Interrupt(core, VECTOR, [TWCR, TWINT], [TWCR, TWIE], { shows: true });
    this.#alarm = core.alarm(() => this.#advance());
    this.#show(FREE);
    core.onWrite(TWSR, (value) => data[TWSR] = data[TWSR] & ~PRESCALER | value & PRESCALER);
    core.onWrite(TWCR, (value) => this.#control(value));
    core.onWrite(TWAR, (value) => {
      data[TWAR] = value;
      if (value) core.warn("TWAR: the I²C slave is not modelled, so nothing will address the chip");
    });
  }

  #control(value: number): void {
    const { core: { data }, pins } = this, before = data[TWCR];
    data[TWCR] = value & ~TWINT | before & (TWINT | TWSTO);
    this.#done.acknowledge(value);
    this.#done.update();
    if ((value ^ before) & TWEN) {
      this.#alarm.cancel();
      this.#steps = undefined;
      this.#show(FREE);
      for (const pin of [SDA, SCL]) {
        pins.take(pin, value & TWEN ? "open drain" : undefined);
      }
    }
    if (!(value & TWEN)) data[TWCR] &= ~TWSTO;
    else if (value & TWINT && !this.#steps) {
      this.#steps = this.#obey();
      this.#advance();
    }
  }

  #advance(): void {
    const step = this.#steps!.next();
    if (!step.done) return this.#alarm.afterClocks(step.value);
    this.#steps = undefined;
    this.#show(step.value);
    if (step.value !== FREE) this.#done.set(true);
  }

  #show(status: number): void {
    const { data } = this.core;
    data[TWSR] = (this.#status = status) | data[TWSR] & PRESCALER;
  }

  /** Does what TWCR asks, and returns the new status. */
  *#obey(): Steps<number> {
    const { data } = this.core;
    let status = this.#status === LOST ? FREE : this.#status;
    if (data[TWCR] & TWSTO) {
      if (status !== FREE) yield* this.#stop();
      data[TWCR] &= ~TWSTO;
      status = FREE;
    }
    if (data[TWCR] & TWSTA) return yield* this.#start(status !== FREE);
    if (status === FREE) return FREE;
    if (status >= READ_BEGUN) return yield* this.#receive();
    const addressed = data[TWDR] & 1 ? READ_BEGUN : WRITE_BEGUN;
    return yield* this.#send(status <= RESTARTED ? addressed : BYTE_SENT);
  }

  get #halfPeriod(): number {
    const { data } = this.core;
    return 8 + data[TWBR] * 4 ** (data[TWSR] & PRESCALER);
  }

  /** Sets the data in the middle of the clock's low half, and returns it as the high half ends. */
  *#raiseClock(level: boolean): Steps<boolean> {
    const { pins } = this, half = this.#halfPeriod;
    yield half >> 1;
    pins.drive(SDA, level);
    yield half - (half >> 1);
    pins.drive(SCL, true);
    while (!pins.level(SCL)) yield half;
    yield half;
    return pins.level(SDA);
  }

  *#bit(level: boolean): Steps<boolean> {
    const seen = yield* this.#raiseClock(level);
    this.pins.drive(SCL, false);
    return seen;
  }

  *#start(again: boolean): Steps<number> {
    const { pins } = this;
    if (again) yield* this.#raiseClock(true);
    else do yield this.#halfPeriod; while (!pins.level(SDA) || !pins.level(SCL));
    pins.drive(SDA, false);
    yield this.#halfPeriod;
    pins.drive(SCL, false);
    return again ? RESTARTED : STARTED;
  }

  *#stop(): Steps<void> {
    yield* this.#raiseClock(false);
    this.pins.drive(SDA, true);
  }

  *#send(acknowledged: number): Steps<number> {
    const byte = this.core.data[TWDR];
    for (let bit = 7; bit >= 0; bit--) {
      const level = (byte >> bit & 1) === 1;
      if ((yield* this.#raiseClock(level)) !== level) return LOST;
      this.pins.drive(SCL, false);
    }
    return (yield* this.#bit(true)) ? acknowledged + REFUSED : acknowledged;
  }

  *#receive(): Steps<number> {
    const { data } = this.core;
    let byte = 0;
    for (let bit = 0; bit < 8; bit++) byte = byte << 1 | +(yield* this.#bit(true));
    data[TWDR] = byte;
    const last = !(data[TWCR] & TWEA);
    yield* this.#bit(last);
    return last ? BYTE_READ + REFUSED : BYTE_READ;
  }
}
