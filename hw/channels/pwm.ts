import type { FirmataClient } from "../firmata/client.ts";
import { PinMode } from "../firmata/protocol.ts";
import { type Fraction, toFraction } from "../units.ts";
import { Channel, type ChannelHost, type ChannelOptions } from "./channel.ts";
import type { PwmState } from "./state.ts";

export class PwmChannel extends Channel<PwmState> {
  constructor(host: ChannelHost, readonly pin: number, options: ChannelOptions) {
    super(host, [{ pin, mode: PinMode.pwm }], { kind: "pwm", level: 0, frequency: null }, options);
  }

  set(duty: Fraction): void {
    const level = toFraction(duty, `the level of "${this.name}"`);
    this.update({ level }, {
      level: true,
      run: (client) => {
        const top = 2 ** client.pins[this.pin].get(PinMode.pwm)! - 1;
        return client.writeAnalog(this.pin, Math.round(level * top));
      },
    });
  }

  override attach(client: FirmataClient): Promise<void> {
    return client.setMode(this.pin, PinMode.pwm);
  }

  override makeSafe(): void {
    this.set(0);
  }
}
