import { UsageError } from "../../base/errors.ts";
import type { PinProbe } from "../links/link.ts";
import { CPU_HZ } from "../uno_clock.ts";
import { addAdc, FIRST_ANALOG_PIN } from "./chip/adc.ts";
import { Core } from "./chip/core.ts";
import { addEeprom, EEPROM_BYTES } from "./chip/eeprom.ts";
import { addExternalInterrupts, addPinChangeInterrupts } from "./chip/pin_interrupts.ts";
import { PIN_COUNT, Pins, SUPPLY_VOLTS } from "./chip/pins.ts";
import { addSpi } from "./chip/spi.ts";
import { Timer } from "./chip/timer.ts";
import { TIMERS } from "./chip/timer_specs.ts";
import { addTwi } from "./chip/twi.ts";
import { Usart } from "./chip/usart.ts";
import { addWatchdog } from "./chip/watchdog.ts";
import type { FrameFormat } from "./wire.ts";

const MCUSR = 0x54, POWER_ON_RESET = 0x01, WATCHDOG_RESET = 0x08;

/** An Arduino Uno: the ATmega328P with its peripherals, by the board's pin numbers. */
export class Uno implements PinProbe {
  readonly pinCount = PIN_COUNT;
  readonly core: Core;
  /** A reset replaces it. */
  usart: Usart;
  /** Called as a byte's start bit leaves the chip. */
  onTransmit: (byte: number, format: FrameFormat) => void = () => {};
  readonly #pins: Pins;
  readonly #eeprom = new Uint8Array(EEPROM_BYTES).fill(0xff);

  constructor(flash: Uint8Array<ArrayBuffer>) {
    this.core = new Core(flash);
    this.#pins = new Pins(this.core);
    this.usart = this.#start(POWER_ON_RESET);
  }

  level(pin: number): boolean {
    return this.#pins.level(checked(pin, "read"));
  }

  watch(pin: number, onEdge: (seconds: number, high: boolean) => void): () => void {
    return this.#pins.watch(checked(pin, "watch"), (high) => onEdge(this.core.now / CPU_HZ, high));
  }

  setInput(pin: number, high: boolean): void {
    this.#pins.hold(checked(pin, "set"), high ? SUPPLY_VOLTS : 0);
  }

  setAnalog(pin: number, volts: number): void {
    checked(pin, "put a voltage on", FIRST_ANALOG_PIN);
    if (typeof volts !== "number" || !(volts >= 0 && volts <= SUPPLY_VOLTS)) {
      throw new UsageError(`Cannot put ${volts} V on pin ${pin}\nGive 0 to ${SUPPLY_VOLTS} V.`);
    }
    this.#pins.hold(pin, volts);
  }

  /** Each peripheral hooks itself into the core, in its state after a reset. */
  #start(cause: number): Usart {
    const { core } = this, pins = this.#pins;
    core.reset();
    core.data[MCUSR] = cause;
    pins.reset();
    for (const spec of TIMERS) new Timer(core, pins, spec);
    addExternalInterrupts(core, pins);
    addPinChangeInterrupts(core, pins);
    addSpi(core, pins);
    addAdc(core, pins);
    addTwi(core);
    addEeprom(core, this.#eeprom);
    // The watchdog is off after its reset, as the Uno's bootloader leaves it.
    addWatchdog(core, () => this.usart = this.#start(WATCHDOG_RESET));
    return new Usart(core, (byte, format) => this.onTransmit(byte, format));
  }
}

function checked(pin: number, verb: string, first = 0): number {
  if (Number.isInteger(pin) && pin >= first && pin < PIN_COUNT) return pin;
  throw new UsageError(
    `Cannot ${verb} pin ${pin} of the emulated Uno\nUse ${first} to 19; A0 to A5 are 14 to 19.`,
  );
}
