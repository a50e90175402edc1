// Serial frames as levels on a pin.
import { bitsBeforeStop, frameBits, type FrameFormat, readFrame, type Receiver } from "../wire.ts";
import type { Alarm, Core } from "./core.ts";
import type { LazyDriver, Pins } from "./pins.ts";

export const RX = 0, TX = 1;

/** Draws frames on a pin. Their bits cost nothing unless the pin is watched or read. */
export class FrameDriver implements LazyDriver {
  readonly #alarm: Alarm;
  #start = 0;
  #cyclesPerBit = 1;
  /** The frame's levels, the first in bit 0, with ones above them; 0 once the line is idle. */
  #bits = 0;
  #high = true;

  /** One that `lasts` is outside the chip. */
  constructor(
    private readonly core: Core,
    private readonly pins: Pins,
    private readonly pin: number,
    private readonly apply: (high: boolean) => void,
    { lasts = false } = {},
  ) {
    this.#alarm = core.alarm(() => this.catchUp(), { lasts });
    pins.addDriver(this, { lasts });
  }

  get lazyPins(): number {
    return this.#bits === 0 ? 0 : 1 << this.pin;
  }

  /** A start bit begins now. */
  send(byte: number, format: FrameFormat): void {
    this.#start = this.core.now;
    this.#cyclesPerBit = format.cyclesPerBit;
    this.#bits = frameBits(byte, format) | -1 << bitsBeforeStop(format);
    if (this.pins.isWatched(this.pin)) this.catchUp();
  }

  catchUp(): void {
    if (this.#bits === 0) return;
    const bit = Math.floor((this.core.now - this.#start) / this.#cyclesPerBit);
    const rest = this.#bits >> Math.min(bit, 31), high = (rest & 1) === 1;
    if (rest === -1) this.#bits = 0;
    else if (this.pins.isWatched(this.pin)) {
      const others = high ? ~rest : rest, run = 31 - Math.clz32(others & -others);
      this.#alarm.at(this.#start + Math.ceil((bit + run) * this.#cyclesPerBit));
    }
    if (high !== this.#high) this.apply(this.#high = high);
  }
}

/** Reads frames from a pin, as a UART does: in the middle of each bit, from a falling edge on. */
export class FrameSampler {
  readonly #alarm: Alarm;
  #start = 0;
  #levels: number[] = [];

  constructor(
    private readonly core: Core,
    private readonly level: () => boolean,
    private readonly receiver: () => Receiver,
    { lasts = false } = {},
  ) {
    this.#alarm = core.alarm(() => this.#sample(), { lasts });
  }

  /** To be told of each edge. */
  edge(high: boolean): void {
    if (high || this.#alarm.due < Infinity) return;
    this.#start = this.core.now;
    this.#levels = [];
    this.#awaitBit();
  }

  #awaitBit(): void {
    const { cyclesPerBit } = this.receiver().format;
    this.#alarm.at(this.#start + Math.round((this.#levels.length + 0.5) * cyclesPerBit));
  }

  #sample(): void {
    const receiver = this.receiver(), { format } = receiver, levels = this.#levels;
    levels.push(+this.level());
    // A start bit that is over by its middle is taken for noise.
    if (levels[0] === 1) return;
    if (levels.length <= bitsBeforeStop(format)) this.#awaitBit();
    else receiver.receive(readFrame((bit) => levels[bit], format));
  }
}
