import { BANDGAP_VOLTS } from "./adc.ts";
import type { Core } from "./core.ts";
import { Interrupt } from "./interrupt.ts";
import { FIRST_ANALOG_PIN, PIN_COUNT, type Pins } from "./pins.ts";

export const AIN0 = 6, AIN1 = 7;
const ACSR = 0x50, ADCSRA = 0x7a, ADCSRB = 0x7b, ADMUX = 0x7c;
const ACD = 0x80, ACBG = 0x40, ACO = 0x20, ACI = 0x10, ACIE = 0x08, ACIC = 0x04;
const ADEN = 0x80, ACME = 0x40;
const VECTOR = 23, TOGGLE = 0, RISING = 3;

/** The analog comparator. It begins to watch its pins when the firmware first uses ACSR. */
export class Comparator {
  readonly interrupt: Interrupt;
  readonly #listeners: ((on: boolean) => void)[] = [];
  #used = false;

  /** `onCapture` hears each change of the output while it is wired to timer 1. */
  constructor(
    private readonly core: Core,
    private readonly pins: Pins,
    private readonly onCapture: (high: boolean) => void,
  ) {
    const { data } = core;
    this.interrupt = new Interrupt(core, VECTOR, [ACSR, ACI], [ACSR, ACIE]);
    for (let pin = 0; pin < PIN_COUNT; pin++) {
      this.#listeners.push(pins.sense(pin, () => this.update(), { analog: true }));
    }
    pins.onHold(() => this.update());
    core.onRead(ACSR, () => {
      this.#use();
      return data[ACSR];
    });
    core.onWrite(ACSR, (value, mask) => {
      data[ACSR] = value & ~(ACO | ACI) | data[ACSR] & (ACO | ACI);
      this.#use();
      this.interrupt.acknowledge(value & mask);
      this.interrupt.update();
    });
  }

  #use(): void {
    if (!this.#used) this.core.data[ACSR] |= this.#output() ? ACO : 0;
    this.#used = true;
    this.update();
  }

  /** To be called when an input, or the choice of one, may have changed. */
  update(): void {
    if (!this.#used) return;
    const { data } = this.core, high = this.#output(), negative = this.#negativePin;
    const changed = high !== ((data[ACSR] & ACO) !== 0), mode = data[ACSR] & 3;
    if (changed) data[ACSR] ^= ACO;
    this.#listeners.forEach((listen, pin) =>
      listen(!(data[ACSR] & ACD) && (pin === negative || pin === AIN0))
    );
    if (!changed) return;
    if (mode === TOGGLE || high === (mode === RISING)) this.interrupt.set(true);
    if (data[ACSR] & ACIC) this.onCapture(high);
  }

  /** Whether timer 1 captures from the comparator, and not from its pin. */
  get captures(): boolean {
    return (this.core.data[ACSR] & ACIC) !== 0;
  }

  get #negativePin(): number {
    const { data } = this.core;
    return data[ADCSRB] & ACME && !(data[ADCSRA] & ADEN)
      ? FIRST_ANALOG_PIN + (data[ADMUX] & 7)
      : AIN1;
  }

  #output(): boolean {
    const { core: { data }, pins } = this;
    if (data[ACSR] & ACD) return false;
    return (data[ACSR] & ACBG ? BANDGAP_VOLTS : pins.volts(AIN0)) > pins.volts(this.#negativePin);
  }
}
