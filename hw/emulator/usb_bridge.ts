import { CPU_HZ } from "../uno_clock.ts";
import type { Alarm } from "./chip/core.ts";
import { FrameDriver, RX } from "./chip/uart_pins.ts";
import type { Uno } from "./uno.ts";
import { frameCycles, type FrameFormat, Wire } from "./wire.ts";

/** What the host has asked for. Whatever is left out follows the firmware. */
export type HostSettings = Partial<Omit<FrameFormat, "cyclesPerBit"> & { baud: number }>;

/** Two rates this close are the same setting, rounded differently: 57,143 and 58,824 for 57,600. */
const SAME_RATE = 0.04;
/** Bytes that are written straight after a reset wait this long for the receiver to be enabled. */
const BOOT_CYCLES = CPU_HZ / 10, BOOT_POLL_CYCLES = CPU_HZ / 10_000;

/** The Uno's USB-to-serial chip: the host's end of the line. */
export class UsbBridge {
  readonly #uno: Uno;
  readonly #toChip: Wire;
  readonly #line: FrameDriver;
  readonly #frameEnd: Alarm;
  readonly #waiting: Uint8Array[] = [];
  #sentOfFirst = 0;
  #backlog = 0;

  constructor(uno: Uno, public settings: HostSettings, onByte: (byte: number) => void) {
    this.#uno = uno;
    this.#toChip = new Wire(uno.core, () => uno.usart);
    const pull = (high: boolean) => uno.pins.pull(RX, high);
    this.#line = new FrameDriver(uno.core, uno.pins, RX, pull, { lasts: true });
    pull(true);
    this.#frameEnd = uno.core.alarm(() => this.#sendNext(), { lasts: true });
    const receive = ({ byte }: { byte: number }) => onByte(byte);
    const toHost = new Wire(uno.core, () => ({ format: this.#format(), receive }));
    uno.onTransmit = (byte, format) => toHost.send(byte, format);
  }

  /** How many bytes have yet to start on their way to the chip. */
  get backlog(): number {
    return this.#backlog;
  }

  send(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.#waiting.push(bytes.slice());
    this.#backlog += bytes.length;
    if (this.#frameEnd.due === Infinity) this.#sendNext();
  }

  #sendNext(): void {
    const [first] = this.#waiting;
    if (!first) return;
    const { usart, core } = this.#uno;
    if (!usart.listening && core.now < core.startedAt + BOOT_CYCLES) {
      return this.#frameEnd.after(BOOT_POLL_CYCLES);
    }
    const byte = first[this.#sentOfFirst++], format = this.#format();
    if (this.#sentOfFirst === first.length) {
      this.#waiting.shift();
      this.#sentOfFirst = 0;
    }
    this.#backlog--;
    this.#frameEnd.after(frameCycles(format));
    this.#line.send(byte, format);
    this.#toChip.send(byte, format);
  }

  /** The bridge divides a 16 MHz of its own, so at the same setting both ends share the true rate. */
  #format(): FrameFormat {
    const chip = this.#uno.usart.format;
    const { baud, dataBits, parity, stopBits } = this.settings;
    const own = baud ? 8 * Math.max(1, Math.round(CPU_HZ / 8 / baud)) : chip.cyclesPerBit;
    const same = Math.abs(own / chip.cyclesPerBit - 1) <= SAME_RATE;
    return {
      cyclesPerBit: same ? chip.cyclesPerBit : own,
      dataBits: dataBits ?? chip.dataBits,
      parity: parity ?? chip.parity,
      stopBits: stopBits ?? chip.stopBits,
    };
  }
}
