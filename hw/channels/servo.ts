import { UsageError } from "../errors.ts";
import type { FirmataClient } from "../firmata/client.ts";
import { PinMode, Sysex, sysex, toGroups } from "../firmata/protocol.ts";
import { type Duration, toSeconds } from "../units.ts";
import { Channel, type ChannelHost, type ChannelOptions } from "./channel.ts";
import type { ServoState } from "./state.ts";

export interface ServoOptions extends ChannelOptions {
  /** The pulses for 0° and 180°: "544us" and "2400us" by default, as in the Arduino library. */
  readonly minPulse?: Duration;
  readonly maxPulse?: Duration;
}

/** Its safe state is to get no pulses, so that it neither moves nor strains. */
export class ServoChannel extends Channel<ServoState> {
  readonly #range: number[];
  #pulsing = false;

  constructor(host: ChannelHost, readonly pin: number, options: ServoOptions) {
    super(host, [{ pin, mode: PinMode.servo }], { kind: "servo", angle: null }, options);
    this.#range = [options.minPulse ?? "544us", options.maxPulse ?? "2400us"]
      .flatMap((pulse) => toGroups(Math.round(toSeconds(pulse) * 1e6), 2));
  }

  /** In degrees, from 0 to 180. */
  set(angle: number): void {
    if (!(angle >= 0 && angle <= 180)) {
      throw new UsageError(`Cannot turn servo "${this.name}" to ${angle}°: it goes from 0 to 180`);
    }
    this.update({ angle }, {
      level: true,
      run: async (client) => {
        if (!this.#pulsing) await client.send(sysex(Sysex.servoConfig, this.pin, ...this.#range));
        this.#pulsing = true;
        await client.writeAnalog(this.pin, Math.round(angle));
      },
    });
  }

  override attach(client: FirmataClient): Promise<void> {
    this.#pulsing = false;
    return client.setMode(this.pin, PinMode.output);
  }

  override makeSafe(): void {
    this.update({ angle: null }, { level: true, run: (client) => this.attach(client) });
  }
}
