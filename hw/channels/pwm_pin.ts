import { toHertz } from "../../base/units.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { PinMode, Sysex, sysex, toGroups } from "../firmata/protocol.ts";
import { setMode, type Steps } from "../firmata/steps.ts";
import type { BoardHost } from "./channel.ts";
import { toFlag, toGamma, toPin } from "./options.ts";
import type { PinUse } from "./part.ts";
import { pwmTimerUse, type TimerSetting, timerSetting } from "./timers.ts";

/** How a level becomes a signal, for `board.pwm` and `board.rgb`. */
export interface PwmPinOptions {
  /** In hertz, or like "20kHz". It needs our firmware. */
  readonly frequency?: number | string;
  /** The duty is the level to this power: 1 by default, and about 2.2 looks even on an LED. */
  readonly gamma?: number;
  /** The load is on while the pin is low, as with a common-anode LED. */
  readonly activeLow?: boolean;
}

const FLICKER_HZ = 100;
const FADE_STEP_SECONDS = 0.02;
/** Timer 0 cannot be set, and the others start at clock / 64. */
const STARTING_CLOCK_SELECT: Record<number, number> = { 1: 3, 2: 4 };

/** One pin of hardware PWM, for the channels that are made of such pins. */
export class PwmPin {
  readonly use: PinUse;
  /** What it needs of our firmware. */
  readonly extension: string | undefined;
  readonly #setting: TimerSetting | undefined;
  readonly #gamma: number;
  readonly #activeLow: boolean;

  constructor(pin: number, { frequency, gamma, activeLow = false }: PwmPinOptions) {
    toPin(pin);
    if (frequency !== undefined) {
      this.#setting = timerSetting(pin, toHertz(frequency, "a PWM frequency"));
      this.extension = "a PWM frequency";
    }
    this.#gamma = toGamma(gamma);
    this.#activeLow = toFlag(activeLow, "activeLow");
    const timer = pwmTimerUse(pin, this.#setting);
    this.use = { pin, mode: PinMode.pwm, timer, frequency: this.#setting?.frequency };
  }

  *attach(device: FirmataDevice): Steps {
    const { pin, timer } = this.use;
    if (device.ours) {
      // An earlier channel may have left the timer at another frequency.
      const { clockSelect, top } = this.#setting ??
        { clockSelect: STARTING_CLOCK_SELECT[timer!.timer] ?? 0, top: 255 };
      yield sysex(Sysex.pwmTimer, pin, clockSelect, ...toGroups(top, 3));
      yield sysex(Sysex.safeLevel, pin, +this.#activeLow);
    }
    yield* setMode(device, pin, PinMode.pwm);
    yield this.write(device, 0);
  }

  /** The message for a level from 0 to 1. */
  write(device: FirmataDevice, level: number): number[] {
    const { pin } = this.use;
    const top = this.#setting?.top ?? 2 ** (device.pins[pin]?.get(PinMode.pwm) ?? 8) - 1;
    const counts = Math.round(level ** this.#gamma * top);
    return device.analogWrite(pin, this.#activeLow ? top - counts : counts);
  }

  warnOfBoot(host: BoardHost, name: string, { ours, firmware }: FirmataDevice): void {
    if (ours || !this.#activeLow) return;
    host.warn(`"${name}" is active low, and ${firmware} may turn it on whenever it boots`);
  }

  warnOfFlicker(host: BoardHost, name: string): void {
    const { frequency = Infinity } = this.use;
    if (frequency >= FLICKER_HZ) return;
    host.warn(
      `"${name}" runs at ${+frequency.toPrecision(3)} Hz: a light flickers below ${FLICKER_HZ} Hz`,
    );
  }
}

/** Calls `show` with shares from 0 to 1 as time passes, and sends the messages that it gives. */
export function* fadeSteps(
  host: BoardHost,
  seconds: number,
  show: (share: number) => number[][],
): Steps {
  for (const start = host.now();;) {
    const elapsed = host.now() - start;
    for (const message of show(elapsed < seconds ? elapsed / seconds : 1)) yield message;
    if (elapsed >= seconds) return;
    yield { hold: Math.min(FADE_STEP_SECONDS, seconds - elapsed) };
  }
}
