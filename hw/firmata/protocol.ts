/** `allOff` and `heartbeat` are our firmware's own. */
export const Command = {
  digitalPort: 0x90,
  reportAnalog: 0xc0,
  reportDigital: 0xd0,
  analog: 0xe0,
  startSysex: 0xf0,
  pinMode: 0xf4,
  digitalPin: 0xf5,
  endSysex: 0xf7,
  version: 0xf9,
  allOff: 0xfd,
  heartbeat: 0xfe,
  reset: 0xff,
} as const;

/** Ids under 0x10 are our firmware's own; its headers give their formats. */
export const Sysex = {
  linkTest: 0x01,
  allOff: 0x02,
  watchdog: 0x03,
  safeLevel: 0x04,
  timedOn: 0x05,
  pwmTimer: 0x06,
  stepper: 0x07,
  tlc5940: 0x08,
  ws2812: 0x09,
  edges: 0x0a,
  meter: 0x0b,
  extendedReportAnalog: 0x64,
  analogMapQuery: 0x69,
  analogMapReply: 0x6a,
  capabilityQuery: 0x6b,
  capabilityReply: 0x6c,
  pinStateQuery: 0x6d,
  pinStateReply: 0x6e,
  extendedAnalog: 0x6f,
  servoConfig: 0x70,
  firmware: 0x79,
} as const;

export const PinMode = { input: 0, output: 1, analog: 2, pwm: 3, servo: 4, pullUp: 11 } as const;

/** The name under which our firmware reports itself. */
export const OUR_FIRMWARE = "gridbench";

/** One count of our firmware's clock. */
export const COUNT_SECONDS = 4e-6;

export function sysex(id: number, ...data: number[]): number[] {
  return [Command.startSysex, id, ...data, Command.endSysex];
}

/** Splits a number into groups of seven bits, the lowest first. */
export function toGroups(value: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => Math.floor(value / 128 ** i) % 128);
}

export function fromGroups(groups: readonly number[]): number {
  return groups.reduceRight((value, group) => value * 128 + group, 0);
}

/** `id` is a sysex id (under 0x80), or else the command byte. */
export interface Message {
  readonly id: number;
  readonly data: number[];
}

/** A Mega's capability reply has 547 bytes. */
const LONGEST_SYSEX = 4096;

/** Cuts a board's bytes into messages, skipping whatever is none. */
export class MessageParser {
  #command = 0;
  #data: number[] = [];

  *push(bytes: Uint8Array): Generator<Message> {
    for (const byte of bytes) {
      const command = this.#command, data = this.#data;
      if (byte >= 0x80) {
        this.#command = byte === Command.endSysex ? 0 : byte;
        this.#data = [];
        if (byte === Command.endSysex && command === Command.startSysex && data.length > 0) {
          yield { id: data[0], data: data.slice(1) };
        }
      } else if (command === Command.startSysex) {
        if (data.push(byte) > LONGEST_SYSEX) this.#command = 0;
      } else if (command !== 0 && data.push(byte) === 2) {
        this.#command = 0;
        yield { id: command, data };
      }
    }
  }
}

/** The name in a firmware report, with anything but printable ASCII replaced. */
export function firmwareName({ data }: Message): string {
  const letters = data.slice(2).filter((_, i) => i % 2 === 0);
  return String.fromCharCode(...letters).replace(/[^ -~]/g, "?");
}
