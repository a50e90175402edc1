import type { Channel } from "../channels/channel.ts";
import { UsageError } from "../errors.ts";
import type { FirmataClient } from "../firmata/client.ts";
import { PinMode } from "../firmata/protocol.ts";

/** On an ATmega328P, the board with 20 pins, servos take the timer of these PWM pins. */
const SERVO_TIMER_PINS = [9, 10];

/** Which channel holds which pin, and whether the board can give it that pin. */
export class PinClaims {
  readonly #holders = new Map<number, Channel>();

  /** Without a client, what depends on the board is left for `confirm`. */
  claim(channel: Channel, client: FirmataClient | undefined): void {
    for (const { pin } of channel.pins) {
      const holder = this.#holders.get(pin);
      if (holder) {
        throw new UsageError(`Cannot use pin ${pin}: ${holder.kind} "${holder.name}" has it`);
      }
    }
    if (client) this.#check(channel, client);
    for (const { pin } of channel.pins) this.#holders.set(pin, channel);
  }

  confirm(channel: Channel, client: FirmataClient, onRefusal: () => void): void {
    try {
      this.#check(channel, client);
    } catch (error) {
      for (const { pin } of channel.pins) this.#holders.delete(pin);
      onRefusal();
      throw error;
    }
  }

  #check(channel: Channel, { pins }: FirmataClient): void {
    const rival = (pin: number, mode: number) =>
      pins.length !== 20
        ? undefined
        : this.#holders.values().find((holder) =>
          holder.pins.some((held) =>
            mode === PinMode.servo
              ? held.mode === PinMode.pwm && SERVO_TIMER_PINS.includes(held.pin)
              : mode === PinMode.pwm && held.mode === PinMode.servo &&
                SERVO_TIMER_PINS.includes(pin)
          )
        );
    for (const { pin, mode } of channel.pins) {
      const holder = rival(pin, mode);
      if (pins[pin]?.has(mode) && !holder) continue;
      const use = mode === PinMode.pwm ? "PWM" : channel.kind;
      const why = holder
        ? `${holder.kind} "${holder.name}" holds its timer`
        : `the board has none there`;
      const free = [...pins.keys()].filter((other) =>
        pins[other].has(mode) && !this.#holders.has(other) && !rival(other, mode)
      );
      throw new UsageError(
        `Cannot use ${use} on pin ${pin}: ${why}\nFree ${use} pins: ${free.join(", ") || "none"}.`,
      );
    }
  }
}
