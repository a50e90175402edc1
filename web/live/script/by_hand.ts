import { UsageError } from "../../../base/errors.ts";
import type { Channel } from "../../../hw/channels/channel.ts";
import { SETTER } from "../../../hw/channels/part.ts";

/** Sets a channel through the method that a script would call, and so under the same guards. */
export function setByHand(channel: Channel | undefined, value: boolean | number | string): void {
  if (!channel) throw new UsageError("Cannot set that channel: it is gone");
  Reflect.apply(Reflect.get(channel, channel[SETTER](value)), channel, [value]);
}
