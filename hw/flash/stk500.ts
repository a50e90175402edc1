// The part of Atmel's STK500 protocol (AVR061) that Optiboot and the older ATmegaBOOT both speak.
import { DeviceError } from "../../base/errors.ts";
import { sleep } from "../links/clock.ts";
import type { Link } from "../links/link.ts";

const Request = {
  sync: 0x30,
  getParameter: 0x41,
  leave: 0x51,
  loadAddress: 0x55,
  writePage: 0x64,
  readPage: 0x74,
  readSignature: 0x75,
} as const;
const END = 0x20, IN_SYNC = 0x14, OK = 0x10;
const MAJOR_VERSION = 0x81, FLASH_MEMORY = 0x46;

/** Long enough for the capacitor between DTR and the reset pin to charge. */
const DTR_LOW_SECONDS = 0.1;
/** The chip's own start-up takes 65 ms. */
const START_SECONDS = 0.1;
/**
 * Optiboot blinks for 0.375 s with room for one request. A second in that time would overrun it,
 * and make it leave. After a second without any, it leaves too.
 */
const SYNC_SECONDS = 0.5, SYNC_TRIES = 3;
const QUIET_SECONDS = 0.05, ANSWER_SECONDS = 2;

/** A bootloader that is listening. Either kind starts the sketch when it is left alone. */
export class Bootloader {
  private constructor(readonly link: Link) {}

  /** Resets the board, and gives its bootloader if one answers at the link's rate. */
  static async find(link: Link, signal?: AbortSignal): Promise<Bootloader | undefined> {
    // An opening does not reset a board where DTR stays high, as behind a bridge that holds the port.
    if (!link.fixedLine) await pulseReset(link);
    await sleep(link.clock, START_SECONDS);
    const bootloader = new Bootloader(link);
    for (let tries = 0; tries < SYNC_TRIES && !signal?.aborted; tries++) {
      await link.read(0);
      if (!await bootloader.#hearsSync()) continue;
      // That may have answered an earlier try, or be a sketch's chatter. The next must be exact.
      await link.read(QUIET_SECONDS);
      if (await bootloader.#tryAsk([Request.sync], 0, SYNC_SECONDS)) return bootloader;
    }
  }

  /** The chip's three signature bytes, such as "1E 95 0F". */
  async signature(): Promise<string> {
    const bytes = await this.#ask([Request.readSignature], 3);
    return bytes.toHex().toUpperCase().replace(/\B(?=(..)+$)/g, " ");
  }

  /** The major version: 1 for ATmegaBOOT, and 3 or more for Optiboot. */
  async version(): Promise<number> {
    return (await this.#ask([Request.getParameter, MAJOR_VERSION], 1))[0];
  }

  /** Erases and writes the page at a byte address. */
  async writePage(address: number, bytes: Uint8Array): Promise<void> {
    await this.#seek(address);
    await this.#ask([Request.writePage, 0, bytes.length, FLASH_MEMORY, ...bytes], 0);
  }

  async readPage(address: number, length: number): Promise<Uint8Array> {
    await this.#seek(address);
    return await this.#ask([Request.readPage, 0, length, FLASH_MEMORY], length);
  }

  /** Lets the sketch start. */
  async leave(): Promise<void> {
    await this.#tryAsk([Request.leave], 0, SYNC_SECONDS);
  }

  async #seek(address: number): Promise<void> {
    const word = address / 2;
    await this.#ask([Request.loadAddress, word & 0xff, word >> 8], 0);
  }

  async #hearsSync(): Promise<boolean> {
    const { link } = this, deadline = link.clock.now() + SYNC_SECONDS;
    await link.write(Uint8Array.of(Request.sync, END));
    for (let last = 0; link.clock.now() < deadline;) {
      for (const byte of await link.read(Math.max(0, deadline - link.clock.now()))) {
        if (last === IN_SYNC && byte === OK) return true;
        last = byte;
      }
    }
    return false;
  }

  async #ask(request: number[], length: number): Promise<Uint8Array> {
    const answer = await this.#tryAsk(request, length, ANSWER_SECONDS);
    if (answer) return answer;
    throw new DeviceError(`Cannot flash ${this.link.name}: its bootloader stopped answering`);
  }

  /** The `length` bytes between an answer's two marks, or undefined if no such answer comes. */
  async #tryAsk(request: number[], length: number, seconds: number) {
    const { link } = this, heard: number[] = [];
    await link.write(Uint8Array.of(...request, END));
    while (heard.length < length + 2) {
      const bytes = await link.read(seconds);
      if (bytes.length === 0) return undefined;
      heard.push(...bytes.subarray(0, length + 3));
    }
    const whole = heard.length === length + 2 && heard[0] === IN_SYNC && heard.at(-1) === OK;
    return whole ? Uint8Array.from(heard.slice(1, -1)) : undefined;
  }
}

/** An Uno resets when DTR is raised, and some clones when RTS is. */
async function pulseReset(link: Link): Promise<void> {
  try {
    await link.configure({ dtr: false, rts: false });
    await sleep(link.clock, DTR_LOW_SECONDS);
    await link.configure({ dtr: true, rts: true });
  } catch (error) {
    // A port without these lines may still have been reset by its opening, or by hand.
    if (!(error instanceof DeviceError)) throw error;
  }
}
