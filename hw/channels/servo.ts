import { checkOptions } from "../../base/checks.ts";
import { DeviceError, UsageError } from "../../base/errors.ts";
import { type Duration, toSeconds } from "../../base/units.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { Command, PinMode, Sysex, sysex, toGroups } from "../firmata/protocol.ts";
import { readPin, setUpOutput, type Steps } from "../firmata/steps.ts";
import { BoardChannel, type BoardHost, type ChannelOptions } from "./channel.ts";
import { toNumber, toPin } from "./options.ts";
import { ATTACH, IN_WORDS, MOST_ON_BOARD, SAFE_MESSAGES } from "./part.ts";
import { PULSE_TIMER } from "./timers.ts";

/** What a servo was last told to do. */
export interface ServoState {
  /** Tells it from the other kinds of `ChannelState`. */
  readonly kind: "servo";
  /** In degrees; null while it gets no pulses. */
  readonly angle: number | null;
}

/** What `board.servo` takes. The defaults are those of the Arduino library. */
export interface ServoOptions extends ChannelOptions {
  /** The pulse for 0°: "544us" by default. */
  readonly minPulse?: Duration;
  /** The pulse for 180°: "2400us" by default. */
  readonly maxPulse?: Duration;
}

const SHORTEST_US = 400, LONGEST_US = 2800;
/** Firmware takes a value from here on as microseconds, and a smaller one as whole degrees. */
const FIRST_MICROSECONDS = 544;

/** Its safe state is to get no pulses, so that it neither moves nor strains. */
export class ServoChannel extends BoardChannel<ServoState> {
  /** @internal */
  readonly [MOST_ON_BOARD] = 7;
  readonly #range: number[];
  #pulsing = false;
  /** Whether the firmware has shown that it takes an angle. */
  #obeyed = false;

  /** Scripts get one from a `Board`. */
  constructor(host: BoardHost, readonly pin: number, options: ServoOptions) {
    checkOptions("a servo", options, ["name", "minPulse", "maxPulse"]);
    const use = { pin: toPin(pin), mode: PinMode.servo, timer: PULSE_TIMER };
    super(host, [use], { angle: null }, { kind: "servo", angle: null }, options);
    const [min, max] = this.#range = [options.minPulse ?? "544us", options.maxPulse ?? "2400us"]
      .map((pulse) => Math.round(toSeconds(pulse) * 1e6));
    if (min < SHORTEST_US || max > LONGEST_US || min >= max) {
      throw new UsageError(
        `Cannot give servo "${this.name}" pulses from ${min} to ${max} µs\n` +
          `Keep them between "${SHORTEST_US}us" and "${LONGEST_US}us", the shorter first.`,
      );
    }
  }

  /** In degrees, from 0 to 180. */
  set(angle: number): void {
    toNumber(angle, `the angle of "${this.name}"`, 0, 180);
    this.setLevel({ angle }, (device) => this.#turn(device, angle));
  }

  /** @internal */
  override [IN_WORDS]({ angle }: ServoState): string {
    return angle === null ? "released" : `${+angle.toFixed(2)}°`;
  }

  /** @internal */
  override [ATTACH](device: FirmataDevice): Steps {
    return setUpOutput(device, this.pin);
  }

  /** @internal */
  override [SAFE_MESSAGES](device: FirmataDevice): number[][] {
    this.#pulsing = false;
    // Later versions of StandardFirmata leave the pin high if they let go during a pulse.
    return [[Command.pinMode, this.pin, PinMode.output], device.digitalWrite(this.pin, false)];
  }

  *#turn(device: FirmataDevice, angle: number): Steps {
    const [min, max] = this.#range;
    if (!this.#pulsing) {
      yield sysex(Sysex.servoConfig, this.pin, ...toGroups(min, 2), ...toGroups(max, 2));
    }
    this.#pulsing = true;
    const us = Math.round(min + (max - min) * angle / 180);
    const value = us >= FIRST_MICROSECONDS ? us : Math.round(angle);
    yield device.analogWrite(this.pin, value);
    // A firmware that drops the write reports 0, so only another value proves anything.
    if (device.ours || this.#obeyed || value === 0) return;
    this.#obeyed = (yield* readPin(this.pin)).state === value;
    if (this.#obeyed) return;
    this.makeSafe();
    throw new DeviceError(
      `Cannot turn servo "${this.name}": ${device.firmware} on ${device.link.name} dropped the ` +
        "write\nConfigurableFirmata 3 drops every write to a servo: use StandardFirmata.",
    );
  }
}
