import { DeviceError } from "../errors.ts";
import { readInputFile } from "../files.ts";
import type { LineSettings, Link } from "../links/link.ts";
import { EmulatedClock } from "./emulated_clock.ts";
import { parseIntelHex } from "./intel_hex.ts";
import { CPU_HZ, FLASH_BYTES, Uno } from "./uno.ts";
import { Usart } from "./usart.ts";

const OUR_FIRMWARE = new URL("../firmware/gridbench.hex", import.meta.url);
const HEX_LIMIT_BYTES = 1e6;

/** The serial line to an emulated Uno. A byte arrives when its stop bit has, either way. */
class EmulatedLink implements Link {
  readonly clock: EmulatedClock;
  readonly #usart: Usart;
  readonly #outgoing: number[] = [];
  #incoming: number[] = [];
  #wakeReader: (() => void) | undefined;
  #closed = false;

  constructor(
    readonly name: string,
    readonly probe: Uno,
    public line: LineSettings,
    realTime: boolean,
  ) {
    this.clock = new EmulatedClock(probe, realTime);
    this.#usart = new Usart(probe.cpu);
    this.#usart.onByte = (byte) => {
      this.#incoming.push(byte);
      if (this.#wakeReader) probe.pause();
      this.#wakeReader?.();
    };
  }

  configure(line: Partial<LineSettings>): Promise<void> {
    this.line = { ...this.line, ...line };
    return Promise.resolve();
  }

  write(bytes: Uint8Array): Promise<void> {
    if (this.#closed) return Promise.reject(this.#closedError());
    if (this.#outgoing.length === 0 && bytes.length > 0) this.#sendNext();
    for (const byte of bytes) this.#outgoing.push(byte);
    return Promise.resolve();
  }

  async read(timeoutSeconds: number, signal?: AbortSignal): Promise<Uint8Array> {
    if (this.#incoming.length === 0 && !signal?.aborted && !this.#closed) {
      await new Promise<void>((resolve) => {
        const wake = this.#wakeReader = () => {
          this.#wakeReader = undefined;
          cancel?.();
          signal?.removeEventListener("abort", wake);
          resolve();
        };
        const cancel = timeoutSeconds < Infinity ? this.clock.after(timeoutSeconds, wake) : null;
        signal?.addEventListener("abort", wake);
      });
    }
    if (this.#closed) throw this.#closedError();
    const bytes = Uint8Array.from(this.#incoming);
    this.#incoming = [];
    return bytes;
  }

  close(): Promise<void> {
    this.#closed = true;
    this.clock.stop();
    this.#wakeReader?.();
    return Promise.resolve();
  }

  /** A real Uno's USB bridge divides the same 16 MHz, so both ends share the UART's true rate. */
  #sendNext(): void {
    const usart = this.#usart;
    this.probe.cpu.addClockEvent(() => {
      usart.receive(this.#outgoing.shift()!);
      if (this.#outgoing.length > 0) this.#sendNext();
    }, usart.listening ? usart.cyclesPerFrame : Math.round(10 * CPU_HZ / this.line.baud));
  }

  #closedError(): DeviceError {
    return new DeviceError(`Cannot use ${this.name}: it is closed`);
  }
}

/** `device` is `uno`, for our firmware, or `uno:FILE.hex`. */
export async function openEmulatedLink(
  device: string,
  line: LineSettings,
  realTime: boolean,
): Promise<Link> {
  const file = device === "uno" ? OUR_FIRMWARE : device.slice("uno:".length);
  const text = new TextDecoder().decode(await readInputFile(file, HEX_LIMIT_BYTES));
  return new EmulatedLink(
    device,
    new Uno(parseIntelHex(text, FLASH_BYTES, String(file))),
    line,
    realTime,
  );
}
