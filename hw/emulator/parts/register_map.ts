import { checkFunction, checkOptions, checkWhole } from "../../../base/checks.ts";
import { UsageError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import type { I2cDevice } from "../harness/i2c_bus.ts";
import type { SpiDevice } from "../harness/spi_device.ts";

const SPI_READ = 0x80;

/** A register's contents, or a function that is asked at each read. It may be negative. */
export type RegisterValue = number | (() => number);

/** How a chip lays out its registers. */
export interface RegisterMapOptions {
  /**
   * 1 by default, and the address then steps on after each byte, as in an MPU-6050. A wider
   * register is sent from its highest byte down and the address stays, as in a TMP102.
   */
  readonly bytesEach?: number;
  /** 1 by default; 2 for a memory such as the 24LC256. */
  readonly addressBytes?: number;
  /** Called after the firmware has written a register. */
  readonly onWrite?: (register: number, value: number) => void;
}

/** A chip whose first written byte chooses a register, as in most sensors. */
export class RegisterMap implements I2cDevice {
  /** Tells it from other parts. */
  readonly kind = "registers";
  readonly #values = new Map<number, RegisterValue>();
  readonly #bytesEach: number;
  readonly #addressBytes: number;
  readonly #onWrite: RegisterMapOptions["onWrite"];
  #pointer = 0;
  #latched = 0;

  /** Scripts call `registerMap`. */
  constructor(values: Readonly<Record<number, RegisterValue>>, options: RegisterMapOptions) {
    if (typeof values !== "object" || values === null) {
      throw new UsageError(`Cannot use ${quoted(values)} as registers: give { address: value }`);
    }
    checkOptions("a map of registers", options, ["bytesEach", "addressBytes", "onWrite"]);
    const { bytesEach = 1, addressBytes = 1, onWrite } = options;
    checkWhole("a register's bytes", bytesEach, 1, 4);
    checkWhole("an address's bytes", addressBytes, 1, 2);
    if (onWrite !== undefined) checkFunction("onWrite", onWrite);
    this.#bytesEach = bytesEach;
    this.#addressBytes = addressBytes;
    this.#onWrite = onWrite;
    for (const [register, value] of Object.entries(values)) this.set(+register, value);
  }

  /** The same registers for `uno.spi`. The first byte is the address, with bit 7 set to read. */
  get spi(): SpiDevice {
    return {
      read: ({ 0: command, length }) => {
        if (!(command & SPI_READ)) return 0;
        if (length === 1) this.#pointer = command & ~SPI_READ;
        return this.read(length - 1);
      },
      write: (bytes) => bytes[0] & SPI_READ || this.write(bytes),
    };
  }

  /** A register's value, without a sign. One that was never set holds 0. */
  get(register: number): number {
    checkWhole("a register's address", register, 0);
    const held = this.#values.get(register) ?? 0, value = typeof held === "number" ? held : held();
    this.#checkValue(register, value);
    return value < 0 ? value + 256 ** this.#bytesEach : value;
  }

  /** Changes a register from the script's side. */
  set(register: number, value: RegisterValue): void {
    checkWhole("a register's address", register, 0, 256 ** this.#addressBytes - 1);
    if (typeof value !== "function") this.#checkValue(register, value);
    this.#values.set(register, value);
  }

  /** The bus calls it with an address, and then any values. */
  write(bytes: Uint8Array): void {
    const size = this.#bytesEach, first = this.#addressBytes;
    const numberAt = (at: number, length: number) =>
      bytes.subarray(at, at + length).reduce((sum, byte) => 256 * sum + byte, 0);
    if (bytes.length < first) return;
    this.#pointer = numberAt(0, first);
    for (let at = first; at + size <= bytes.length; at += size) {
      const register = this.#next(), value = numberAt(at, size);
      if (typeof this.#values.get(register) !== "function") this.#values.set(register, value);
      this.#onWrite?.(register, value);
    }
  }

  /** The bus calls it for each byte that the firmware reads. */
  read(index: number): number {
    const size = this.#bytesEach, place = index % size;
    if (place === 0) this.#latched = this.get(this.#next());
    return this.#latched >>> 8 * (size - 1 - place) & 0xff;
  }

  #next(): number {
    const register = this.#pointer;
    if (this.#bytesEach === 1) this.#pointer = (register + 1) % 256 ** this.#addressBytes;
    return register;
  }

  #checkValue(register: number, value: number): void {
    const range = 256 ** this.#bytesEach;
    checkWhole(`the value of register 0x${register.toString(16)}`, value, -range / 2, range - 1);
  }
}

/** A sensor or memory for `uno.i2c`, from its registers' values by address. */
export function registerMap(
  values: Readonly<Record<number, RegisterValue>> = {},
  options: RegisterMapOptions = {},
): RegisterMap {
  return new RegisterMap(values, options);
}
