import type { Channel } from "../../../hw/channels/channel.ts";
import { UsageError } from "../../../hw/errors.ts";

/** The one method of each kind of channel that a page may call with a value. */
const SETTERS: Record<Channel["kind"], string> = {
  digital: "set",
  relay: "set",
  solenoid: "set",
  pwm: "set",
  rgb: "set",
  servo: "set",
  motor: "set",
  stepper: "moveTo",
  tlc5940: "fill",
  leds: "fill",
  haptic: "play",
};

/** Sets a channel through the method that a script would call, and so under the same guards. */
export function setByHand(channel: Channel | undefined, value: boolean | number | string): void {
  if (!channel) throw new UsageError("Cannot set that channel: it is gone");
  const stops = channel.kind === "motor" && (value === "brake" || value === "coast");
  Reflect.apply(Reflect.get(channel, stops ? value : SETTERS[channel.kind]), channel, [value]);
}
