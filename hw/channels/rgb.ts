import { checkOptions } from "../../base/checks.ts";
import { toHex } from "../../base/format.ts";
import { type Duration, toSeconds } from "../../base/units.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import type { Steps } from "../firmata/steps.ts";
import { BoardChannel, type BoardHost, type ChannelOptions } from "./channel.ts";
import { type LightColour, packColour, toColour, unpackColour } from "./colour.ts";
import { toPin } from "./options.ts";
import { ATTACH, EXTENSION, IN_WORDS, SAFE_MESSAGES } from "./part.ts";
import { fadeSteps, PwmPin, type PwmPinOptions } from "./pwm_pin.ts";

/** What a colour LED was last told to do. */
export interface RgbState {
  /** Tells it from the other kinds of `ChannelState`. */
  readonly kind: "rgb";
  /** 0xRRGGBB. */
  readonly colour: number;
}

/** What `board.rgb` takes. */
export interface RgbOptions extends ChannelOptions, PwmPinOptions {
  /** The PWM pin of the red LED. */
  readonly red: number;
  /** The PWM pin of the green LED. */
  readonly green: number;
  /** The PWM pin of the blue LED. */
  readonly blue: number;
}

const COLOURS = ["red", "green", "blue"] as const;

/** An LED on three PWM pins. Its safe state is dark. */
export class RgbChannel extends BoardChannel<RgbState> {
  /** @internal */
  readonly [EXTENSION]: string | undefined;
  readonly #outputs: PwmPin[];

  /** Scripts get one from a `Board`. */
  constructor(host: BoardHost, options: RgbOptions) {
    checkOptions("an RGB LED", options, [...COLOURS, "name", "frequency", "gamma", "activeLow"]);
    const outputs = COLOURS.map((key) =>
      new PwmPin(toPin(options[key], `the ${key} pin`), options)
    );
    super(host, outputs.map(({ use }) => use), { colour: 0 }, { kind: "rgb", colour: 0 }, options);
    this.#outputs = outputs;
    this[EXTENSION] = outputs[0].extension;
  }

  /** Like 0xff8800, "#f80" or "orange". It ends a fade. */
  set(value: LightColour): void {
    // Red, green and blue as three numbers would pass as a shade of blue. `forEach` gives an array.
    const three = typeof arguments[2] === "number" ? [...arguments].join(", ") : undefined;
    const colour = toColour(three ?? value, this.name);
    this.setLevel({ colour }, (device) => this.#write(device, colour));
  }

  /** Goes evenly from the present colour to another. The next `set` or `fade` cuts it short. */
  fade(value: LightColour, duration: Duration): void {
    const from = unpackColour(this.state.colour), to = unpackColour(toColour(value, this.name));
    const seconds = toSeconds(duration);
    this.host.push(this, "animation", (device) =>
      fadeSteps(this.host, seconds, (share) => {
        const colour = packColour(from.map((part, i) => Math.round(part + (to[i] - part) * share)));
        this.record({ colour });
        return this.#write(device, colour);
      }));
  }

  /** @internal */
  override [IN_WORDS]({ colour }: RgbState): string {
    return toHex(colour);
  }

  /** @internal */
  override *[ATTACH](device: FirmataDevice): Steps {
    this.#outputs[0].warnOfBoot(this.host, this.name, device);
    this.#outputs[0].warnOfFlicker(this.host, this.name);
    for (const output of this.#outputs) yield* output.attach(device);
  }

  /** @internal */
  override [SAFE_MESSAGES](device: FirmataDevice): number[][] {
    return this.#write(device, 0);
  }

  #write(device: FirmataDevice, colour: number): number[][] {
    return unpackColour(colour).map((part, i) => this.#outputs[i].write(device, part / 255));
  }
}
