import { checkFunction } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import type { PinProbe } from "../links/link.ts";
import { CPU_HZ } from "../uno_clock.ts";
import { addAdc } from "./chip/adc.ts";
import { AIN0, AIN1, Comparator } from "./chip/comparator.ts";
import { type Alarm, Core } from "./chip/core.ts";
import { addEeprom, EEPROM_BYTES } from "./chip/eeprom.ts";
import { addExternalInterrupts, addPinChangeInterrupts } from "./chip/pin_interrupts.ts";
import { FIRST_ANALOG_PIN, PIN_COUNT, Pins, SUPPLY_VOLTS } from "./chip/pins.ts";
import { addSpi } from "./chip/spi.ts";
import {
  addClockPrescaler,
  addFlashControl,
  addPowerReduction,
  addTimerControl,
} from "./chip/system.ts";
import { Timer } from "./chip/timer.ts";
import { TIMERS } from "./chip/timer_specs.ts";
import { Twi } from "./chip/twi.ts";
import { Usart } from "./chip/usart.ts";
import { addWatchdog } from "./chip/watchdog.ts";
import { type Crash, describeFault } from "./crash.ts";
import type { Symbols } from "./elf/symbols.ts";
import { layoutOf } from "./memory_layout.ts";
import { News } from "./news.ts";
import type { FrameFormat } from "./wire.ts";

const MCUSR = 0x54;
const RESET_FLAGS = { power: 0x01, pin: 0x02, watchdog: 0x08 };

/** A new start of the firmware. */
export interface Reset {
  /** "jump" is a jump to address 0, which resets no register. */
  readonly cause: "pin" | "watchdog" | "jump";
  /** In seconds on the emulated clock. */
  readonly time: number;
}

/** An Arduino Uno: the ATmega328P with its peripherals, by the board's pin numbers. */
export class Uno implements PinProbe {
  readonly pinCount = PIN_COUNT;
  readonly core: Core;
  readonly pins: Pins;
  readonly eeprom = new Uint8Array(EEPROM_BYTES).fill(0xff);
  readonly crashes = new News<Crash>();
  readonly resets = new News<Reset>();
  /** Each is told once. */
  readonly warnings = new News<string>();
  /** A reset replaces it. */
  usart: Usart;
  /** Called as a byte's start bit leaves the chip. */
  onTransmit: (byte: number, format: FrameFormat) => void = () => {};
  readonly #resetPin: Alarm;

  constructor(readonly flash: Uint8Array<ArrayBuffer>, readonly symbols?: Symbols) {
    const core = this.core = new Core(flash, layoutOf(flash, symbols));
    const warned = new Set<string>();
    core.warn = (warning) => {
      if (warned.has(warning)) return;
      warned.add(warning);
      this.warnings.tell(warning);
    };
    core.onFault = (fault) => this.crashes.tell(describeFault(fault, core, symbols));
    core.onRestart = () => this.resets.tell({ cause: "jump", time: core.now / CPU_HZ });
    this.#resetPin = core.alarm(() => this.#restart("pin"), { lasts: true });
    this.pins = new Pins(core);
    this.usart = this.#start("power");
  }

  level(pin: number): boolean {
    return this.pins.level(checkedPin(pin, "read"));
  }

  watch(pin: number, onEdge: (seconds: number, high: boolean) => void): () => void {
    checkFunction("a pin's listener", onEdge);
    const { core } = this;
    return this.pins.watch(checkedPin(pin, "watch"), (high) => onEdge(core.now / CPU_HZ, high));
  }

  setInput(pin: number, high: boolean): void {
    // Any text, "low" too, would count as high.
    if (typeof high === "string") {
      throw new UsageError(`Cannot use ${quoted(high)} as a pin's level: give true or false`);
    }
    this.pins.hold(checkedPin(pin, "set"), high ? SUPPLY_VOLTS : 0);
  }

  setAnalog(pin: number, volts: number): void {
    if (pin !== AIN0 && pin !== AIN1) checkedPin(pin, "put a voltage on", FIRST_ANALOG_PIN);
    if (typeof volts !== "number" || !(volts >= 0 && volts <= SUPPLY_VOLTS)) {
      throw new UsageError(`Cannot put ${volts} V on pin ${pin}\nGive 0 to ${SUPPLY_VOLTS} V.`);
    }
    this.pins.hold(pin, volts);
  }

  /** Starts a chip that has not yet run again, after its cycle count has been moved. */
  powerOn(): void {
    this.usart = this.#start("power");
  }

  /** The reset takes effect before the next instruction. */
  pressReset(): void {
    this.#resetPin.after(0);
  }

  #restart(cause: "pin" | "watchdog"): void {
    this.usart = this.#start(cause);
    this.resets.tell({ cause, time: this.core.now / CPU_HZ });
  }

  /** Each peripheral hooks itself into the core, in its state after a reset. */
  #start(cause: keyof typeof RESET_FLAGS): Usart {
    const { core, pins } = this;
    core.reset();
    core.data[MCUSR] = RESET_FLAGS[cause];
    pins.reset();
    const timers = TIMERS.map((spec) => new Timer(core, pins, spec));
    const int0 = addExternalInterrupts(core, pins);
    addPinChangeInterrupts(core, pins);
    const comparator = new Comparator(core, pins, (high) => timers[1].captureEdge(high));
    timers[1].hearsCapturePin = () => !comparator.captures;
    const [[match0A, , overflow0], [, match1B, overflow1, capture]] = timers.map((timer) =>
      timer.interrupts
    );
    const triggers = [comparator.interrupt, int0, match0A, overflow0, match1B, overflow1, capture];
    addAdc(core, pins, triggers, () => comparator.update());
    addSpi(core, pins);
    new Twi(core, pins);
    addEeprom(core, this.eeprom);
    // The watchdog is off after its reset, as the Uno's bootloader leaves it.
    addWatchdog(core, () => this.#restart("watchdog"));
    const usart = new Usart(core, pins, (byte, format) => this.onTransmit(byte, format));
    addClockPrescaler(core);
    addTimerControl(core, timers);
    addFlashControl(core, this.flash);
    addPowerReduction(core);
    return usart;
  }
}

export function checkedPin(pin: number, verb: string, first = 0): number {
  if (Number.isInteger(pin) && pin >= first && pin < PIN_COUNT) return pin;
  throw new UsageError(
    `Cannot ${verb} pin ${pin} of the emulated Uno\nUse ${first} to 19; A0 to A5 are 14 to 19.`,
  );
}
