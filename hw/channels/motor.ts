import { checkOptions } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { shortPercent } from "../../base/format.ts";
import { type Duration, toFraction, toSeconds } from "../../base/units.ts";
import { PING } from "../firmata/client.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { PinMode } from "../firmata/protocol.ts";
import { setUpOutput, type Steps } from "../firmata/steps.ts";
import { BoardChannel, type BoardHost, type ChannelOptions } from "./channel.ts";
import { shown, toNumber, toPin } from "./options.ts";
import { ATTACH, EXTENSION, IN_WORDS, SAFE_MESSAGES, SETTER } from "./part.ts";
import { PwmPin } from "./pwm_pin.ts";

/** What a DC motor was last told to do. */
export interface MotorState {
  /** Tells it from the other kinds of `ChannelState`. */
  readonly kind: "motor";
  /** From -1 to 1. */
  readonly speed: number;
  /** A motor that coasts runs down freely; one that brakes has its leads shorted. */
  readonly mode: "drive" | "brake" | "coast";
}

/** What `board.motor` takes: the pins of its H-bridge, and how they may be driven. */
export interface MotorOptions extends ChannelOptions {
  /** High for forward. */
  readonly in1: number;
  /** High for reverse. */
  readonly in2: number;
  /** The speed pin (PWMA, ENA). Without one, the PWM goes to `in1` or `in2`. */
  readonly pwm?: number;
  /**
   * A "driver" chip brakes when both inputs are high; a "plain" bridge shorts its supply, so it
   * never gets that. The default is "driver" with a `pwm` pin, and "plain" without.
   */
  readonly bridge?: "driver" | "plain";
  /** How long both inputs are low between two directions: "2ms" by default. */
  readonly deadTime?: Duration;
  /** Of the PWM, in hertz or like "20kHz". It needs our firmware. */
  readonly frequency?: number | string;
}

const OPTIONS = ["in1", "in2", "pwm", "name", "bridge", "deadTime", "frequency"];

/** Which of the two inputs are high. */
const INPUTS = { coast: [0, 0], forward: [1, 0], reverse: [0, 1], brake: [1, 1] } as const;
type Drive = keyof typeof INPUTS;

/** For each board, the pins that have been a motor's inputs. */
const bridgePins = new WeakMap<BoardHost, number[]>();

function toSpeed(value: number | string, what: string): number {
  if (typeof value !== "string") return toNumber(value, what, -1, 1);
  const size = toFraction(value.replace(/^\s*[-+]/, ""), what);
  return /^\s*-/.test(value) ? -size : size;
}

/** A DC motor on an H-bridge. Its safe state is to coast, with every pin low. */
export class MotorChannel extends BoardChannel<MotorState> {
  /** @internal */
  readonly [EXTENSION]: string | undefined;
  readonly #inputs: number[];
  /** The speed pin, or else both inputs. */
  readonly #pwm: PwmPin[];
  readonly #plain: boolean;
  readonly #deadSeconds: number;
  /** The last way in which the bridge was driven. Coasting since then does not clear it. */
  #drive: Drive | "unknown" = "coast";

  /** Scripts get one from a `Board`. */
  constructor(host: BoardHost, options: MotorOptions) {
    checkOptions("a motor", options, OPTIONS);
    const inputs = [toPin(options.in1, "the pin in1"), toPin(options.in2, "the pin in2")];
    const speedPin = options.pwm === undefined ? undefined : toPin(options.pwm, "the pin pwm");
    const pwm = (speedPin === undefined ? inputs : [speedPin]).map((pin) =>
      new PwmPin(pin, options)
    );
    const digital = speedPin === undefined
      ? []
      : inputs.map((pin) => ({ pin, mode: PinMode.output }));
    const safe = { speed: 0, mode: "coast" } as const;
    super(
      host,
      [...digital, ...pwm.map(({ use }) => use)],
      safe,
      { kind: "motor", ...safe },
      options,
    );
    const { bridge = speedPin === undefined ? "plain" : "driver" } = options;
    if (bridge !== "plain" && bridge !== "driver") {
      throw new UsageError(`Cannot use ${shown(bridge)} as a bridge: give "driver" or "plain"`);
    }
    this.#inputs = inputs;
    this.#pwm = pwm;
    this.#plain = bridge === "plain";
    this.#deadSeconds = toSeconds(options.deadTime ?? "2ms");
    this[EXTENSION] = pwm[0].extension;
  }

  /** From -1, full reverse, to 1, or text like "-25%". At 0 it coasts. */
  set(value: number | string): void {
    const speed = toSpeed(value, `the speed of "${this.name}"`);
    if (speed === 0) return this.coast();
    const drive = speed > 0 ? "forward" : "reverse";
    this.setLevel({ speed, mode: "drive" }, (device) => this.#run(device, drive, Math.abs(speed)));
  }

  /** Shorts the motor through the bridge, which stops it quickly. */
  brake(): void {
    if (this.#plain) {
      throw new UsageError(
        `Cannot brake "${this.name}": on a plain bridge, both inputs high is a short circuit\n` +
          'Use coast, or give it bridge: "driver" if its chip brakes that way, as a DRV8833 does.',
      );
    }
    this.setLevel({ speed: 0, mode: "brake" }, (device) => this.#run(device, "brake", 1));
  }

  /** Lets go of the motor at once, past anything queued. */
  coast(): void {
    this.makeSafe();
  }

  /** @internal */
  override [IN_WORDS]({ mode, speed }: MotorState): string {
    return mode === "drive" ? `drive ${shortPercent(speed)}` : mode;
  }

  /** @internal */
  override [SETTER](value: unknown): string {
    return value === "brake" || value === "coast" ? value : "set";
  }

  /** @internal */
  override *[ATTACH](device: FirmataDevice): Steps {
    // An earlier motor, or with other firmware an earlier run, may only just have let go.
    const used = bridgePins.get(this.host) ?? [];
    if (!device.ours || this.#inputs.some((pin) => used.includes(pin))) this.#drive = "unknown";
    bridgePins.set(this.host, [...new Set([...used, ...this.#inputs])]);
    for (const output of this.#pwm) yield* output.attach(device);
    if (this.#pwm.length === 1) { for (const pin of this.#inputs) yield* setUpOutput(device, pin); }
  }

  /** @internal */
  override [SAFE_MESSAGES](device: FirmataDevice): number[][] {
    const off = this.#pwm.map((output) => output.write(device, 0));
    if (this.#pwm.length === 2) return off;
    return [...off, ...this.#inputs.map((pin) => device.digitalWrite(pin, false))];
  }

  *#run(device: FirmataDevice, drive: Drive, level: number): Steps {
    if (drive !== this.#drive && this.#drive !== "coast") {
      for (const message of this[SAFE_MESSAGES](device)) yield message;
      // The dead time counts from when the board has let go, not from when it was told to.
      yield PING;
      yield { hold: this.#deadSeconds };
    }
    this.#drive = drive;
    for (const [index, high] of INPUTS[drive].entries()) {
      if (!high) continue;
      yield this.#pwm.length === 2
        ? this.#pwm[index].write(device, level)
        : device.digitalWrite(this.#inputs[index], true);
    }
    if (this.#pwm.length === 1) yield this.#pwm[0].write(device, level);
  }
}
