import { ADC_NOISE_REDUCTION, type Core } from "./core.ts";
import { Interrupt } from "./interrupt.ts";
import { FIRST_ANALOG_PIN, PIN_COUNT, type Pins, SUPPLY_VOLTS } from "./pins.ts";

const ADCL = 0x78, ADCH = 0x79, ADCSRA = 0x7a, ADCSRB = 0x7b, ADMUX = 0x7c;
const ADEN = 0x80, ADSC = 0x40, ADATE = 0x20, ADIF = 0x10, ADIE = 0x08, ADLAR = 0x20;
const VECTOR = 21;
export const BANDGAP_VOLTS = 1.1;
/** The temperature sensor at 25 °C, and the bandgap. The other inner channels read 0 V. */
const INNER_VOLTS: Record<number, number> = { 8: 0.314, 14: BANDGAP_VOLTS };
const FIRST_CONVERSION_CLOCKS = 25, CONVERSION_CLOCKS = 13, TRIGGERED_CLOCKS = 13.5;
const AREF_WARNING =
  "ADMUX chooses the AREF pin as the reference, which is not modelled: it is taken to be 5 V";

/**
 * The 10-bit converter. `triggers` are the flags that can start it, for ADTS from 1 to 7.
 * `onSetUp` hears of each write to a register that the comparator shares.
 */
export function addAdc(
  core: Core,
  pins: Pins,
  triggers: readonly Interrupt[],
  onSetUp: () => void,
): void {
  const { data } = core;
  const done = new Interrupt(core, VECTOR, [ADCSRA, ADIF], [ADCSRA, ADIE]);
  let warm = false, sample = 0, result = 0;
  // Reading ADCL keeps the result until ADCH has been read.
  let locked = false;

  const start = (clocks = CONVERSION_CLOCKS) => {
    if (data[ADMUX] >> 6 === 0) core.warn(AREF_WARNING);
    const channel = data[ADMUX] & 0x0f, pin = FIRST_ANALOG_PIN + channel;
    const volts = pin < PIN_COUNT ? pins.volts(pin) : INNER_VOLTS[channel] ?? 0;
    const reference = data[ADMUX] >> 6 === 3 ? BANDGAP_VOLTS : SUPPLY_VOLTS;
    sample = Math.min(1023, Math.floor(volts * 1024 / reference));
    const divider = Math.max(2, 1 << (data[ADCSRA] & 7));
    conversion.afterClocks(divider * (warm ? clocks : FIRST_CONVERSION_CLOCKS));
    data[ADCSRA] |= ADSC;
    warm = true;
  };
  const conversion = core.alarm(() => {
    if (!locked) result = sample;
    data[ADCSRA] &= ~ADSC;
    done.set(true);
    if (data[ADCSRA] & ADATE && (data[ADCSRB] & 7) === 0) start();
  });
  const idle = () => (data[ADCSRA] & (ADEN | ADSC)) === ADEN;

  const trigger = () => idle() && start(TRIGGERED_CLOCKS);
  let source: Interrupt | undefined;
  const setUp = () => {
    const chosen = data[ADCSRA] & ADATE ? triggers[(data[ADCSRB] & 7) - 1] : undefined;
    if (chosen !== source) {
      // A timer's flags from before now must start nothing, and those to come must be scheduled.
      pins.catchUp();
      if (source) source.onRaised = undefined;
      if ((source = chosen)) source.onRaised = trigger;
      pins.catchUp();
    }
    onSetUp();
  };

  for (const address of [ADCSRB, ADMUX]) {
    core.onWrite(address, (value) => {
      data[address] = value;
      setUp();
    });
  }
  core.onWrite(ADCSRA, (value) => {
    data[ADCSRA] = value & ~(ADIF | ADSC) | data[ADCSRA] & (ADIF | ADSC);
    done.acknowledge(value);
    done.update();
    if (!(value & ADEN)) {
      conversion.cancel();
      data[ADCSRA] &= ~ADSC;
      warm = false;
    } else if (value & ADSC && idle()) start();
    setUp();
  });
  for (const [address, shift] of [[ADCL, 0], [ADCH, 8]]) {
    core.onRead(address, () => {
      locked = address === ADCL;
      return (data[ADMUX] & ADLAR ? result << 6 : result) >> shift & 0xff;
    });
  }
  core.onClockChange(() => {
    if (core.sleepMode === ADC_NOISE_REDUCTION && idle()) start();
  });
}
