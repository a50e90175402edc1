import { DeviceError } from "../errors.ts";
import type { Link } from "../links/link.ts";
import {
  Command,
  firmwareName,
  fromGroups,
  type Message,
  MessageParser,
  Sysex,
  sysex,
  toGroups,
} from "./protocol.ts";

/** Opening a port resets the board, and StandardFirmata then blinks for two more seconds. */
const BOOT_SECONDS = 6;
const REPLY_SECONDS = 1.5;
/** Stays under the Arduino core's 64-byte receive buffer, with room for a query. */
const MOST_IN_FLIGHT = 56;

/** Speaks Firmata over a link. Calls must not overlap: `CommandQueue` sees to that. */
export class FirmataClient {
  /** The sketch's name. */
  firmware = "";
  /** For each pin, the resolution in bits of each mode that it has. */
  readonly pins: Map<number, number>[] = [];
  readonly #portLevels: number[] = [];
  readonly #stop = new AbortController();
  #listening: Promise<void> | undefined;
  #awaited: { id: number; settle: (reply?: Message) => void } | undefined;
  #failure: unknown;
  #inFlight = 0;

  constructor(readonly link: Link) {}

  /** Waits for the board to boot, and learns what it is. */
  async connect(): Promise<void> {
    this.#listening = this.#listen();
    const { clock, name } = this.link;
    let report;
    for (const deadline = clock.now() + BOOT_SECONDS; !report && clock.now() < deadline;) {
      report = await this.#ask([Command.endSysex, ...sysex(Sysex.firmware)], Sysex.firmware, 0.5);
    }
    if (!report || report.data.length < 2) {
      throw new DeviceError(
        `Cannot find Firmata on ${name}: ${
          report ? "it only echoes" : `no answer in ${BOOT_SECONDS} s`
        }\n` +
          "Flash gridbench's firmware or StandardFirmata.",
      );
    }
    this.firmware = firmwareName(report);
    const { data } = await this.request(sysex(Sysex.capabilityQuery), Sysex.capabilityReply);
    for (let at = 0; at < data.length; at++) {
      const modes = new Map<number, number>();
      for (; at < data.length && data[at] !== 0x7f; at += 2) modes.set(data[at], data[at + 1]);
      this.pins.push(modes);
    }
  }

  async send(bytes: number[]): Promise<void> {
    if (this.#inFlight + bytes.length > MOST_IN_FLIGHT) await this.sync();
    this.#inFlight += bytes.length;
    await this.link.write(Uint8Array.from(bytes));
  }

  async request(bytes: number[], replyId: number): Promise<Message> {
    const reply = await this.#ask(bytes, replyId, REPLY_SECONDS);
    if (!reply) throw new DeviceError(`Lost ${this.link.name}: no answer in ${REPLY_SECONDS} s`);
    this.#inFlight = 0;
    return reply;
  }

  /** Resolves when the board has carried out all that was sent. */
  async sync(): Promise<void> {
    if (this.#inFlight > 0) await this.pinState(2);
  }

  async pinState(pin: number): Promise<{ mode: number; state: number }> {
    const { data } = await this.request(sysex(Sysex.pinStateQuery, pin), Sysex.pinStateReply);
    return { mode: data[1], state: fromGroups(data.slice(2)) };
  }

  /** Firmata ignores what it cannot do, so the mode is read back. */
  async setMode(pin: number, mode: number): Promise<void> {
    await this.send([Command.pinMode, pin, mode]);
    if ((await this.pinState(pin)).mode !== mode) {
      throw new DeviceError(`Cannot set up pin ${pin}: ${this.link.name} ignored its mode`);
    }
  }

  /** Writes the pin's whole port, since firmware before protocol 2.5 knows no other way. */
  writeDigital(pin: number, high: boolean): Promise<void> {
    const port = pin >> 3, mask = 1 << (pin & 7);
    const levels = this.#portLevels[port] = this.#portLevels[port] & ~mask | (high ? mask : 0);
    return this.send([Command.digitalPort + port, ...toGroups(levels, 2)]);
  }

  writeAnalog(pin: number, value: number): Promise<void> {
    return this.send(
      pin < 16 && value < 2 ** 14
        ? [Command.analog + pin, ...toGroups(value, 2)]
        : sysex(Sysex.extendedAnalog, pin, ...toGroups(value, 3)),
    );
  }

  /** Stops reading from the link, and leaves it open. */
  async disconnect(): Promise<void> {
    this.#stop.abort();
    await this.#listening;
  }

  async #ask(bytes: number[], id: number, seconds: number): Promise<Message | undefined> {
    if (this.#failure) throw this.#failure;
    const { promise, resolve } = Promise.withResolvers<Message | undefined>();
    this.#awaited = { id, settle: resolve };
    await this.link.write(Uint8Array.from(bytes));
    const cancel = this.link.clock.after(seconds, () => resolve(undefined));
    const reply = await promise;
    cancel();
    if (this.#failure) throw this.#failure;
    return reply;
  }

  async #listen(): Promise<void> {
    const parser = new MessageParser();
    try {
      while (!this.#stop.signal.aborted) {
        for (const message of parser.push(await this.link.read(Infinity, this.#stop.signal))) {
          if (message.id === this.#awaited?.id) this.#awaited.settle(message);
        }
      }
    } catch (error) {
      this.#failure = error;
      this.#awaited?.settle();
    }
  }
}
