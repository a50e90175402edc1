import { checkFunction } from "../../../base/checks.ts";
import { UsageError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import type { Alarm } from "../chip/core.ts";
import { SCL, SDA } from "../chip/twi.ts";
import type { RunningChip } from "../running_chip.ts";

/** A device changes the data this long after the clock has fallen. */
const HOLD_CYCLES = 2;

/** A device on the I²C bus. It acknowledges its address and every byte. */
export interface I2cDevice {
  /** Gets the bytes of one transfer, at its stop or repeated start. A bus scan writes none. */
  write?(bytes: Uint8Array): void;
  /** Gives one byte a call. `index` counts from 0 in each transfer. Without it, 0xff is read. */
  read?(index: number): number;
}

/** Refuses an object that cannot be a device, before the firmware gets to use it. */
export function checkDevice(bus: string, device: { write?: unknown; read?: unknown }): void {
  if (typeof device !== "object" || device === null) {
    throw new UsageError(`Cannot put ${quoted(device)} on the ${bus} bus: give { write, read }`);
  }
  if (!("write" in device || "read" in device) && Object.keys(device).length > 0) {
    throw new UsageError(`Cannot put that on the ${bus} bus: it has neither write nor read`);
  }
  if (device.write !== undefined) checkFunction("a device's write", device.write);
  if (device.read !== undefined) checkFunction("a device's read", device.read);
}

/** A signed byte counts, as sensors have them. */
export function toByte(value: unknown, device: string): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= -128 && value <= 255) {
    return value & 0xff;
  }
  throw new UsageError(
    `Cannot send ${quoted(value)} from ${device}\nIts read must return one byte, and not wait.`,
  );
}

const nameOf = (address: number) => `0x${address.toString(16).padStart(2, "0")}`;

interface Transfer {
  readonly address: number;
  readonly device: I2cDevice;
  readonly reads: boolean;
  readonly bytes: number[];
}

/** The script's devices on A4 and A5. They follow the edges, so a bit-banged master works too. */
export class I2cBus {
  readonly #devices = new Map<number, I2cDevice>();
  readonly #answer: Alarm;
  #level = true;
  /** False from a stop, a refusal or another device's address until the next start. */
  #active = false;
  #transfer: Transfer | undefined;
  /** The clock pulses of this byte so far, of nine, and the bits that they brought. */
  #pulses = 0;
  #heard = 0;

  constructor(private readonly chip: RunningChip) {
    const { core, pins } = chip.uno;
    this.#answer = core.alarm(() => pins.pull(SDA, this.#level), { lasts: true });
    for (const pin of [SDA, SCL]) pins.pull(pin, true);
    pins.watch(SDA, (high) => pins.level(SCL) && this.#startOrStop(!high));
    pins.watch(SCL, (high) => this.#active && (high ? this.#clockRose() : this.#clockFell()));
    chip.uno.resets.listen(() => {
      this.#active = false;
      this.#drive(true);
    });
  }

  /** Returns the function that takes the device off the bus. */
  add(address: number, device: I2cDevice): () => void {
    if (!Number.isInteger(address) || address < 0 || address > 0x7f) {
      const halved = address > 0x7f && address <= 0xff
        ? ` For a datasheet's ${nameOf(address)}, that is ${nameOf(address >> 1)}.`
        : "";
      throw new UsageError(
        `Cannot use ${quoted(address)} as an I²C address\nGive its seven bits.${halved}`,
      );
    }
    checkDevice("I²C", device);
    if (this.#devices.has(address)) {
      throw new UsageError(`Cannot put a second I²C device at ${nameOf(address)}`);
    }
    this.#devices.set(address, device);
    return () => void (this.#devices.get(address) === device && this.#devices.delete(address));
  }

  #startOrStop(starts: boolean): void {
    const ended = this.#transfer;
    this.#transfer = undefined;
    this.#active = starts;
    this.#pulses = this.#heard = 0;
    if (!ended || ended.reads) return;
    this.chip.guarded(() => ended.device.write?.(Uint8Array.from(ended.bytes)))();
  }

  #clockRose(): void {
    this.#heard = this.#heard << 1 | +this.chip.uno.pins.level(SDA);
    this.#pulses++;
  }

  #clockFell(): void {
    if (this.#pulses === 8) return this.#drive(!this.#acknowledges(this.#heard));
    const transfer = this.#transfer;
    if (this.#pulses === 9) {
      // A master refuses the last byte that it wants.
      if (transfer?.reads && this.#heard & 1) this.#active = false;
      else if (transfer?.reads) transfer.bytes.push(this.#read(transfer));
      this.#pulses = this.#heard = 0;
    }
    const sends = this.#active && transfer?.reads;
    this.#drive(!sends || (transfer.bytes.at(-1)! >> 7 - this.#pulses & 1) === 1);
  }

  #acknowledges(byte: number): boolean {
    const transfer = this.#transfer;
    if (transfer) {
      if (!transfer.reads) transfer.bytes.push(byte);
      return !transfer.reads;
    }
    const address = byte >> 1, device = this.#devices.get(address);
    if (device) this.#transfer = { address, device, reads: (byte & 1) === 1, bytes: [] };
    return this.#active = device !== undefined;
  }

  #read({ address, device, bytes }: Transfer): number {
    if (!device.read) return 0xff;
    const read = () => toByte(device.read!(bytes.length), `the I²C device ${nameOf(address)}`);
    return this.chip.guarded(read)() ?? 0xff;
  }

  #drive(level: boolean): void {
    if (level === this.#level) return;
    this.#level = level;
    this.#answer.after(HOLD_CYCLES);
  }
}
