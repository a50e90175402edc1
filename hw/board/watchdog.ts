import { DeviceError } from "../../base/errors.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { flashingAdvice } from "../firmata/flashing.ts";
import { Command, Sysex, sysex, toGroups } from "../firmata/protocol.ts";

/** How long the host may be silent before our firmware makes every output safe. */
export const WATCHDOG_SECONDS = 1;
const HEARTBEAT_SECONDS = 0.1;
/** The heartbeat's thread may take a while to start on a busy machine. */
const FIRST_BEAT_SECONDS = 10;
const TRIPPED = 1;

export const DISARM_WATCHDOG = sysex(Sysex.watchdog, 0, 0);

/**
 * Starts the heartbeat, and resolves when the board has heard it. Returns the function that stops
 * it, or undefined where the firmware has no watchdog or the link no heartbeat.
 */
export async function armWatchdog(
  { ours, link, client }: FirmataDevice,
  onTrip: () => void,
): Promise<(() => void) | undefined> {
  if (!ours || !link.heartbeat) return undefined;
  await client.send(sysex(Sysex.watchdog, ...toGroups(WATCHDOG_SECONDS * 1000, 2)));
  const stop = link.heartbeat(Command.heartbeat, HEARTBEAT_SECONDS);
  try {
    // A trip before the first heartbeat is no news: nothing is on yet.
    let news;
    do news = await client.hear(Sysex.watchdog, FIRST_BEAT_SECONDS); while (news?.[0] === TRIPPED);
    if (!news) {
      throw new DeviceError(
        `Cannot start the watchdog of ${link.name}: it hears no heartbeat, so its firmware may ` +
          `be old or damaged\n${flashingAdvice(link.name)}`,
      );
    }
  } catch (error) {
    stop();
    throw error;
  }
  client.on(Sysex.watchdog, ([news]) => news === TRIPPED && onTrip());
  return stop;
}
