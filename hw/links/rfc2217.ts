// The client's half of Telnet (RFC 854) with the COM port option (RFC 2217).
import type { LineSettings } from "./line.ts";

const SE = 240, SB = 250, WILL = 251, WONT = 252, DO = 253, DONT = 254, IAC = 255;
const BINARY = 0, NO_GO_AHEAD = 3, COM_PORT = 44;
const SET_BAUD = 1, SET_DATA_BITS = 2, SET_PARITY = 3, SET_STOP_BITS = 4, SET_CONTROL = 5;
/** A server answers a command with its number plus this, and the value that is now in force. */
const ANSWER = 100;
const LONGEST_SUBNEGOTIATION = 256;

const OFFERS = [
  [WILL, BINARY],
  [DO, BINARY],
  [WILL, NO_GO_AHEAD],
  [DO, NO_GO_AHEAD],
  [WILL, COM_PORT],
];

/** What a client says first. */
export const GREETING = Uint8Array.from(OFFERS.flatMap((offer) => [IAC, ...offer]));

/** Doubles each 0xFF, which would else begin a command. */
export function escape(bytes: Uint8Array): Uint8Array {
  if (!bytes.includes(IAC)) return bytes;
  const escaped = new Uint8Array(2 * bytes.length);
  let length = 0;
  for (const byte of bytes) {
    escaped[length++] = byte;
    if (byte === IAC) escaped[length++] = IAC;
  }
  return escaped.subarray(0, length);
}

export interface PortCommand {
  readonly setting: keyof LineSettings;
  readonly id: number;
  readonly value: number;
  readonly bytes: Uint8Array;
  /** A port without modem signals leaves their commands unanswered. */
  readonly answered: boolean;
}

/** The commands that turn `before`, or unknown settings, into `line`. */
export function portCommands(line: LineSettings, before?: LineSettings): PortCommand[] {
  const all: [keyof LineSettings, number, number][] = [
    ["baud", SET_BAUD, line.baud],
    ["dataBits", SET_DATA_BITS, line.dataBits],
    ["parity", SET_PARITY, { none: 1, odd: 2, even: 3 }[line.parity]],
    ["stopBits", SET_STOP_BITS, line.stopBits],
    ["rtscts", SET_CONTROL, line.rtscts ? 3 : 1],
    ["dtr", SET_CONTROL, line.dtr ? 8 : 9],
    ["rts", SET_CONTROL, line.rts ? 11 : 12],
  ];
  return all.filter(([setting]) => line[setting] !== before?.[setting]).map(
    ([setting, id, value]) => {
      const shifts = id === SET_BAUD ? [24, 16, 8, 0] : [0];
      const body = escape(Uint8Array.from(shifts, (shift) => value >>> shift));
      const bytes = Uint8Array.of(IAC, SB, COM_PORT, id, ...body, IAC, SE);
      return { setting, id, value, bytes, answered: id !== SET_CONTROL };
    },
  );
}

/** Takes Telnet's commands out of a server's bytes, wherever the chunks are cut. */
export class TelnetReader {
  /** Whether the server controls its port for us; undefined until it has said. */
  comPort: boolean | undefined;
  /** The server's latest answer to each command. */
  readonly answers = new Map<number, number>();
  #afterIac = false;
  #verb: number | undefined;
  #subnegotiation: number[] | undefined;

  constructor(private readonly reply: (bytes: Uint8Array) => void) {}

  /** Returns the port's own bytes. */
  push(bytes: Uint8Array): Uint8Array {
    const data = new Uint8Array(bytes.length);
    let length = 0;
    for (const byte of bytes) {
      const afterIac = this.#afterIac;
      this.#afterIac = false;
      if (this.#verb !== undefined) this.#negotiate(this.#verb, byte);
      else if (afterIac && byte !== IAC) this.#command(byte);
      else if (!afterIac && byte === IAC) this.#afterIac = true;
      else if (!this.#subnegotiation) data[length++] = byte;
      else if (this.#subnegotiation.push(byte) > LONGEST_SUBNEGOTIATION) {
        this.#subnegotiation = undefined;
      }
    }
    return data.subarray(0, length);
  }

  #command(command: number): void {
    if (command >= WILL) this.#verb = command;
    else if (command === SB) this.#subnegotiation = [];
    else if (command === SE) {
      const [option, id, ...value] = this.#subnegotiation ?? [];
      this.#subnegotiation = undefined;
      if (option !== COM_PORT) return;
      this.answers.set(id - ANSWER, value.reduce((sum, byte) => sum * 256 + byte, 0));
    }
  }

  /** What the greeting offered needs no second word, and all else is declined. */
  #negotiate(verb: number, option: number): void {
    this.#verb = undefined;
    if (option === COM_PORT && (verb === DO || verb === DONT)) this.comPort = verb === DO;
    if (OFFERS.some(([, offered]) => offered === option)) return;
    if (verb === DO) this.reply(Uint8Array.of(IAC, WONT, option));
    if (verb === WILL) this.reply(Uint8Array.of(IAC, DONT, option));
  }
}
