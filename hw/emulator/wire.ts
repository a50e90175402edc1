import type { Alarm, Core } from "./chip/core.ts";

export interface FrameFormat {
  readonly cyclesPerBit: number;
  readonly dataBits: number;
  readonly parity: "none" | "even" | "odd";
  readonly stopBits: number;
}

export interface Frame {
  readonly byte: number;
  readonly framingError?: boolean;
  readonly parityError?: boolean;
}

export interface Receiver {
  readonly format: FrameFormat;
  receive(frame: Frame): void;
}

/** A start bit, the data bits, perhaps parity, and the stop bits. */
export function frameCycles(format: FrameFormat): number {
  return Math.round((bitsBeforeStop(format) + format.stopBits) * format.cyclesPerBit);
}

export function bitsBeforeStop({ dataBits, parity }: FrameFormat): number {
  return 1 + dataBits + (parity === "none" ? 0 : 1);
}

function parityBit(byte: number, parity: FrameFormat["parity"]): number {
  let bit = parity === "odd" ? 1 : 0;
  for (; byte > 0; byte >>= 1) bit ^= byte & 1;
  return bit;
}

/** The levels of a frame up to its stop bit, the start bit's in bit 0. */
export function frameBits(value: number, { dataBits, parity }: FrameFormat): number {
  const byte = value & (1 << dataBits) - 1;
  return (parityBit(byte, parity) << dataBits | byte) << 1;
}

/** `bit` gives the level in the middle of each bit, from the start bit to the first stop bit. */
export function readFrame(bit: (index: number) => number, format: FrameFormat): Frame {
  let byte = 0;
  for (let n = 0; n < format.dataBits; n++) byte |= bit(1 + n) << n;
  const framingError = bit(bitsBeforeStop(format)) === 0;
  const parityError = format.parity !== "none" &&
    bit(1 + format.dataBits) !== parityBit(byte, format.parity);
  return { byte, framingError, parityError };
}

/**
 * One direction of a serial line. Where both ends agree, a byte arrives with its last stop bit.
 * Where they do not, the receiver samples the real waveform, and gets the garbage that a UART would.
 */
export class Wire {
  readonly #core: Core;
  readonly #receiver: () => Receiver;
  readonly #arrival: Alarm;
  readonly #sampler: Alarm;
  #inFlight: number | undefined;
  /** The spans in which the line is low, from the frame that is being sampled on. */
  #lows: { from: number; to: number }[] = [];

  constructor(core: Core, receiver: () => Receiver) {
    this.#core = core;
    this.#receiver = receiver;
    this.#arrival = core.alarm(() => this.#arrive(), { lasts: true });
    this.#sampler = core.alarm(() => this.#sample(), { lasts: true });
  }

  /** A start bit begins now. */
  send(value: number, format: FrameFormat): void {
    this.#arrive();
    const byte = value & (1 << format.dataBits) - 1;
    const { cyclesPerBit, dataBits, parity } = this.#receiver().format;
    if (
      cyclesPerBit === format.cyclesPerBit && dataBits === format.dataBits &&
      parity === format.parity
    ) {
      this.#inFlight = byte;
      this.#arrival.after(frameCycles(format));
    } else {
      this.#draw(byte, format);
      if (this.#sampler.due === Infinity) this.#awaitFrame();
    }
  }

  #arrive(): void {
    const byte = this.#inFlight;
    this.#inFlight = undefined;
    if (byte !== undefined) this.#receiver().receive({ byte });
  }

  #draw(byte: number, format: FrameFormat): void {
    const bits = frameBits(byte, format);
    for (let n = 0; n < bitsBeforeStop(format); n++) {
      if (bits >> n & 1) continue;
      const from = this.#core.now + n * format.cyclesPerBit, to = from + format.cyclesPerBit;
      if (n > 0 && !(bits >> n - 1 & 1)) this.#lows.at(-1)!.to = to;
      else this.#lows.push({ from, to });
    }
  }

  /** A frame starts at a falling edge, and is complete in the middle of its first stop bit. */
  #awaitFrame(): void {
    const { format } = this.#receiver();
    while (this.#lows.length > 0) {
      const { from, to } = this.#lows[0];
      // A start bit that is over by its middle is taken for noise.
      if (to - from >= format.cyclesPerBit / 2) {
        const due = from + (bitsBeforeStop(format) + 0.5) * format.cyclesPerBit;
        return this.#sampler.at(Math.max(this.#core.now, Math.ceil(due)));
      }
      this.#lows.shift();
    }
  }

  #sample(): void {
    const receiver = this.#receiver(), { format } = receiver;
    const start = this.#lows[0].from;
    const bit = (n: number) => {
      const cycle = start + (n + 0.5) * format.cyclesPerBit;
      return this.#lows.some(({ from, to }) => from <= cycle && cycle < to) ? 0 : 1;
    };
    const frame = readFrame(bit, format);
    this.#lows = this.#lows.filter(({ from }) => from >= this.#core.now);
    this.#awaitFrame();
    receiver.receive(frame);
  }
}
