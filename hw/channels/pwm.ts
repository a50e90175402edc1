import { checkOptions } from "../../base/checks.ts";
import { shortPercent } from "../../base/format.ts";
import { type Duration, type Fraction, toFraction, toSeconds } from "../../base/units.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import type { Steps } from "../firmata/steps.ts";
import { BoardChannel, type BoardHost, type ChannelOptions } from "./channel.ts";
import { toFlag } from "./options.ts";
import { ATTACH, EXTENSION, IN_WORDS, SAFE_MESSAGES } from "./part.ts";
import { fadeSteps, PwmPin, type PwmPinOptions } from "./pwm_pin.ts";

/** What a dimmed load was last told to do. */
export interface PwmState {
  /** Tells it from the other kinds of `ChannelState`. */
  readonly kind: "pwm";
  /** From 0 to 1, before gamma. */
  readonly level: number;
  /** In hertz, as the timer really gives it; null is the board's default. */
  readonly frequency: number | null;
}

/** What `board.pwm` takes. */
export interface PwmOptions extends ChannelOptions, PwmPinOptions {
  /** False for a load that nobody sees flicker, such as a heater. */
  readonly light?: boolean;
}

/** A dimmed load. Its safe state is level 0. */
export class PwmChannel extends BoardChannel<PwmState> {
  /** @internal */
  readonly [EXTENSION]: string | undefined;
  readonly #output: PwmPin;
  readonly #light: boolean;

  /** Scripts get one from a `Board`. */
  constructor(host: BoardHost, readonly pin: number, options: PwmOptions) {
    checkOptions("a PWM channel", options, ["name", "frequency", "gamma", "activeLow", "light"]);
    const output = new PwmPin(pin, options), { frequency = null } = output.use;
    super(host, [output.use], { level: 0 }, { kind: "pwm", level: 0, frequency }, options);
    this.#output = output;
    this.#light = toFlag(options.light ?? true, "light");
    this[EXTENSION] = output.extension;
  }

  /** From 0 to 1, or like "25%". It ends a fade. */
  set(value: Fraction): void {
    const level = toFraction(value, `the level of "${this.name}"`);
    this.setLevel({ level }, (device) => [this.#output.write(device, level)]);
  }

  /** Goes evenly from the present level to another. The next `set` or `fade` cuts it short. */
  fade(value: Fraction, duration: Duration): void {
    const from = this.state.level, to = toFraction(value, `the level of "${this.name}"`);
    const seconds = toSeconds(duration);
    this.host.push(this, "animation", (device) =>
      fadeSteps(this.host, seconds, (share) => {
        const level = from * (1 - share) + to * share;
        this.record({ level });
        return [this.#output.write(device, level)];
      }));
  }

  /** @internal */
  override [IN_WORDS]({ level, frequency }: PwmState): string {
    return shortPercent(level) + (frequency ? ` at ${+frequency.toFixed(2)} Hz` : "");
  }

  /** @internal */
  override [ATTACH](device: FirmataDevice): Steps {
    this.#output.warnOfBoot(this.host, this.name, device);
    if (this.#light) this.#output.warnOfFlicker(this.host, this.name);
    return this.#output.attach(device);
  }

  /** @internal */
  override [SAFE_MESSAGES](device: FirmataDevice): number[][] {
    return [this.#output.write(device, 0)];
  }
}
