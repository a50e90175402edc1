import type { FirmataDevice } from "../firmata/device.ts";
import { PinMode, Sysex, sysex, toGroups } from "../firmata/protocol.ts";
import { setUpOutput, type Step, type Steps } from "../firmata/steps.ts";
import type { BoardHost } from "./channel.ts";
import { LedsChannel, type LedsOptions, type LedsState } from "./leds.ts";
import { toPin } from "./options.ts";
import { ATTACH, DETACH, EXTENSION, type Part } from "./part.ts";

const Action = { write: 0, show: 1 } as const;
/** What the firmware's buffer holds. */
const MOST_LEDS = 256;
/** They fill 48 groups of seven bits. */
const BYTES_PER_MESSAGE = 42;

/** What each board's buffer is known to hold. Its strips share it, and send only what differs. */
const buffers = new WeakMap<BoardHost, number[]>();

/** Bytes as one stream of bits, the lowest first, in groups of seven. */
function toBitStream(bytes: readonly number[]): number[] {
  return Array.from({ length: Math.ceil(bytes.length * 8 / 7) }, (_, group) => {
    const at = group * 7 >> 3;
    return (bytes[at] | (bytes[at + 1] ?? 0) << 8) >> (group * 7 & 7) & 0x7f;
  });
}

/** WS2812 LEDs on one of the board's pins. */
export class Ws2812Channel extends LedsChannel implements Part {
  /** @internal */
  readonly [EXTENSION] = "WS2812 LEDs";
  readonly #host: BoardHost;

  /** Scripts get one from `board.leds`. */
  constructor(host: BoardHost, readonly pin: number, options: LedsOptions) {
    super(host, [{ pin: toPin(pin), mode: PinMode.output }], MOST_LEDS, options);
    this.#host = host;
  }

  /** @internal */
  *[ATTACH](device: FirmataDevice): Steps {
    yield* setUpOutput(device, this.pin);
    // LEDs keep their colours through the board's reset.
    yield* this.#send({ ...this.state, brightness: 0 });
  }

  /** @internal A frame of no LEDs, or the firmware would darken whatever has the pin next. */
  [DETACH](): Step[] {
    return [this.#show(0)];
  }

  /** Drops the frames that are waiting, and turns every LED off. */
  override makeSafe(): void {
    this.#host.cancel(this);
    // The firmware clears its buffer when it makes everything safe.
    buffers.get(this.#host)?.fill(NaN);
    super.makeSafe();
  }

  /** @internal */
  protected override transmit(state: LedsState): void {
    this.#host.push(this, "level", () => this.#send(state));
  }

  *#send(state: LedsState): Steps {
    const frame = this.wireColours(state).flatMap(([red, green, blue]) => [green, red, blue]);
    const buffer = buffers.get(this.#host) ?? new Array<number>(MOST_LEDS * 3).fill(NaN);
    buffers.set(this.#host, buffer);
    for (let at = 0; at < frame.length; at++) {
      if (frame[at] === buffer[at]) continue;
      const bytes = frame.slice(at, at + BYTES_PER_MESSAGE);
      bytes.length = bytes.findLastIndex((byte, index) => byte !== buffer[at + index]) + 1;
      // Noted first: whatever cancels this message also forgets the whole buffer.
      buffer.splice(at, bytes.length, ...bytes);
      yield sysex(Sysex.ws2812, Action.write, ...toGroups(at, 2), ...toBitStream(bytes));
    }
    yield this.#show(frame.length);
  }

  #show(bytes: number): Step {
    const ask = sysex(Sysex.ws2812, Action.show, this.pin, ...toGroups(bytes, 2));
    return { ask, replyId: Sysex.ws2812 };
  }
}
