import { checkFunction, checkOptions, unknownName } from "../../../base/checks.ts";
import { UsageError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import { type Duration, toSeconds } from "../../../base/units.ts";
import type { Clock, ClockKind } from "../../links/clock.ts";
import { changeLine, DEFAULT_LINE, type LineOptions } from "../../links/line.ts";
import { analyseTrace } from "../../signals/waveform/analyse_trace.ts";
import type { PwmTiming } from "../../signals/waveform/analyser.ts";
import type { Trace } from "../../signals/waveform/trace.ts";
import { PIN_COUNT } from "../chip/pins.ts";
import type { Crash } from "../crash.ts";
import type { EmulatedLink } from "../emulated_link.ts";
import { News } from "../news.ts";
import type { RunningChip } from "../running_chip.ts";
import type { Reset } from "../uno.ts";
import { I2cBus, type I2cDevice } from "./i2c_bus.ts";
import { FirmwarePin, type Missing, type PinName, pinNumber } from "./pin.ts";
import { PinHistory } from "./pin_history.ts";
import { FirmwareSerial } from "./serial.ts";
import { SoftSerialLink } from "./soft_serial.ts";
import { addSpiDevice, type SpiDevice } from "./spi_device.ts";
import { tracePins } from "./trace_pins.ts";

/** As on a board: longer than a servo's frame, so that no pulse of an older setting is measured. */
const SETTLE_SECONDS = 0.025;
const KEPT_RESETS = 1000;

/** Something that a script has connected to the board. */
export interface Connection {
  /** Where it is, such as "I²C 0x3c". */
  readonly place: string;
  /** The script's own object. Our parts have a `kind`. */
  readonly device: object;
}

/** What a `Firmware` tells its listeners, by event name. */
export interface FirmwareEvents {
  /** Bytes on the main serial port: the firmware's as each arrives, the script's as written. */
  serial: {
    readonly time: number;
    readonly from: "firmware" | "script";
    readonly bytes: Uint8Array;
  };
  /** The firmware has started again. */
  reset: Reset;
  /** The processor has stopped. */
  crash: Crash;
  /** The firmware uses something that is not modelled, or that the chip would ignore. */
  warning: string;
  /** The script has connected a device. */
  connection: Connection;
}

/** Where a `SoftwareSerial` is, by the firmware's names for the pins, and how it is set. */
export interface SoftSerialOptions
  extends Pick<LineOptions, "baud" | "dataBits" | "parity" | "stopBits"> {
  /** The pin on which the firmware receives. */
  readonly rx: PinName;
  /** The pin on which it sends. */
  readonly tx: PinName;
}

/** What a script waited for did not come. That fails a scenario as a check does. */
class Overdue extends Error {
  override readonly name = "AssertionError";
}

/** An emulated Uno that runs a firmware of yours. Time passes only while the script waits. */
export class Firmware {
  /** As a device, such as "uno:build/fan.elf". */
  readonly name: string;
  /** The chip's own time. Its `after` calls back on the very cycle. */
  readonly clock: Clock;
  /** The serial port on pins 0 and 1, at whatever rate and framing the firmware sets. */
  readonly serial: FirmwareSerial;
  /** Each new start since the first, up to the last 1,000. */
  readonly resets: Reset[] = [];
  /** The devices that the script has connected. */
  readonly connections: Connection[] = [];
  readonly #chip: RunningChip;
  readonly #pins: FirmwarePin[];
  readonly #history: PinHistory;
  readonly #events: { [Name in keyof FirmwareEvents]: News<FirmwareEvents[Name]> };
  readonly #firstCycle: number;
  #i2c: I2cBus | undefined;

  /** Scripts get theirs from `bench.firmware`. */
  constructor(link: EmulatedLink) {
    const { uno, clock } = this.#chip = link.chip;
    this.name = link.name;
    this.clock = clock;
    this.serial = new FirmwareSerial(link);
    this.#firstCycle = uno.core.now;
    this.#history = new PinHistory(uno);
    this.#pins = Array.from(
      { length: PIN_COUNT },
      (_, pin) => new FirmwarePin(link.chip, pin, this.#missing),
    );
    const { resets: reset, crashes: crash, warnings: warning } = uno;
    const { serial } = this.#events = {
      reset,
      crash,
      warning,
      serial: new News(),
      connection: new News(),
    };
    link.received.listen((byte) =>
      serial.tell({ time: clock.now(), from: "firmware", bytes: Uint8Array.of(byte) })
    );
    link.written.listen((bytes) => serial.tell({ time: clock.now(), from: "script", bytes }));
    reset.listen((one) => this.resets.push(one) > KEPT_RESETS && this.resets.shift());
  }

  /** What has stopped the processor, until the next reset. */
  get crash(): Crash | undefined {
    return this.#chip.crash;
  }

  /** A copy of the EEPROM's 1,024 bytes. */
  get eeprom(): Uint8Array {
    return this.#chip.uno.eeprom.slice();
  }

  /** The lowest that the stack pointer has been. It starts at 0x8ff. */
  get lowestStackPointer(): number {
    return this.#chip.uno.core.stack.lowest;
  }

  /** The bytes between the stack at its deepest and the variables, or with an ELF file the heap. */
  get stackHeadroom(): number {
    const { lowest, floor, switches } = this.#chip.uno.core.stack;
    if (!switches) return lowest + 1 - floor;
    throw new UsageError(
      `Cannot tell the stack's headroom: ${this.name} switches between stacks\n` +
        "Ask its scheduler for each task's.",
    );
  }

  /** The share of its time that the processor has slept, from 0 to 1. */
  get shareAsleep(): number {
    const { now, cyclesAsleep } = this.#chip.uno.core;
    return Math.min(1, cyclesAsleep / (now - this.#firstCycle)) || 0;
  }

  /** A pin by its number, or by a name such as "A0". */
  pin(pin: PinName): FirmwarePin {
    return this.#pins[pinNumber(pin)];
  }

  /** Makes `to`, here or on another board, follow `from`. Returns the function that cuts the wire. */
  wire(from: PinName, to: PinName | FirmwarePin): () => void {
    const source = this.pin(from), target = to instanceof FirmwarePin ? to : this.pin(to);
    if (source === target) throw new UsageError(`Cannot wire pin ${source.number} to itself`);
    target.set(source.level);
    const stop = source.watch((_, high) => target.set(high));
    return () => {
      stop();
      target.release();
    };
  }

  /** Puts a device on the I²C bus at a seven-bit address. Returns the function that takes it off. */
  i2c(address: number, device: I2cDevice): () => void {
    const remove = (this.#i2c ??= new I2cBus(this.#chip)).add(address, device);
    return this.connect(`I²C 0x${address.toString(16).padStart(2, "0")}`, device, remove);
  }

  /** Puts a device on the SPI bus, with its select pin. Returns the function that takes it off. */
  spi(select: PinName, device: SpiDevice): () => void {
    const pin = pinNumber(select);
    return this.connect(`SPI, pin ${pin}`, device, addSpiDevice(this.#chip, pin, device));
  }

  /** Lists a part of your own in `connections`. The function that it returns calls `remove`. */
  connect(place: string, device: object, remove: () => void = () => {}): () => void {
    const connection = { place, device };
    this.connections.push(connection);
    this.#events.connection.tell(connection);
    return () => {
      const index = this.connections.indexOf(connection);
      if (index < 0) return;
      this.connections.splice(index, 1);
      remove();
    };
  }

  /** The far end of a `SoftwareSerial`, by default at 9,600 baud. */
  softSerial(options: SoftSerialOptions): FirmwareSerial {
    checkOptions("a serial port", options, ["rx", "tx", "baud", "dataBits", "parity", "stopBits"]);
    const { rx, tx, baud = 9600, ...framing } = options;
    const line = changeLine(DEFAULT_LINE, { baud, ...framing });
    return new FirmwareSerial(new SoftSerialLink(this.#chip, pinNumber(rx), pinNumber(tx), line));
  }

  /** A copy of a variable's bytes, the lowest first. It may lie in SRAM, the EEPROM or the flash. */
  memory(symbol: string): Uint8Array {
    const { symbols, core, eeprom, flash } = this.#chip.uno;
    if (!symbols) {
      throw new UsageError(
        `Cannot find the variable ${quoted(symbol)}: a .hex file has no names\n` +
          "Give bench.firmware the .elf file of the same build.",
      );
    }
    const { memory, address, size } = symbols.variable(symbol);
    return { sram: core.data, eeprom, flash }[memory].slice(address, address + size);
  }

  /** Runs the firmware for a time. Every other emulated board of the scenario runs with it. */
  async sleep(duration: Duration): Promise<void> {
    await this.#chip.until(toSeconds(duration));
  }

  /** Runs the firmware for a time, and records these pins' edges. */
  async trace(
    pins: PinName | readonly PinName[],
    duration: Duration,
    options: { readonly onStart?: () => void } = {},
  ): Promise<Trace> {
    checkOptions("a trace", options, ["onStart"]);
    if (options.onStart) checkFunction("onStart", options.onStart);
    const list = [...new Set([pins].flat().map(pinNumber))];
    return await tracePins(this.#chip, list, toSeconds(duration), options);
  }

  /** Measures a pin's PWM, after 25 ms in which what was sent can take effect. */
  async capture(
    pin: PinName,
    duration: Duration,
  ): Promise<PwmTiming & { clock: ClockKind; resolution: number }> {
    const number = pinNumber(pin), seconds = toSeconds(duration);
    await this.sleep(SETTLE_SECONDS);
    const trace = await this.trace(number, seconds);
    return { ...analyseTrace(trace)[0], clock: this.clock.kind, resolution: trace.resolution };
  }

  /** What all pins have done since the start: each one's last 16,384 edges. It takes no time. */
  history(): Trace {
    return this.#history.trace();
  }

  /** Pulses the reset pin, which also ends a crash. The EEPROM stays. */
  async reset(): Promise<void> {
    const chip = this.#chip;
    if (chip.closed) chip.check();
    chip.checkUntold();
    chip.uno.pressReset();
    await new Promise<void>((resolve) => chip.clock.after(0, resolve));
  }

  /** Runs the firmware until it starts again by itself, as through its watchdog. */
  async expectReset(timeout: Duration = 10): Promise<Reset> {
    const chip = this.#chip, seconds = toSeconds(timeout);
    chip.expectedResets++;
    const reset = await chip.until<Reset>(seconds, (finish) => chip.uno.resets.listen(finish))
      .finally(() => chip.expectedResets--);
    if (!reset) throw this.#missing("a reset", seconds);
    return reset;
  }

  /** Hears of an event as it happens. Returns the function that stops. */
  on<Name extends keyof FirmwareEvents>(
    name: Name,
    listener: (event: FirmwareEvents[Name]) => void,
  ): () => void {
    if (!Object.hasOwn(this.#events, name)) {
      throw unknownName("event", name, Object.keys(this.#events));
    }
    checkFunction("a listener", listener);
    return this.#events[name].listen(this.#chip.guarded(listener));
  }

  readonly #missing: Missing = (what, seconds) =>
    new Overdue(`Expected ${what} from ${this.name} within ${seconds} s\n${this.serial.summary()}`);
}
