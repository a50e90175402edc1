// Finds Firmata on a link, and learns what the board has.
import { DeviceError } from "../../base/errors.ts";
import { figure } from "../../base/format.ts";
import { listenFirst, SILENCE_SECONDS } from "../links/boot_silence.ts";
import type { Link } from "../links/link.ts";
import { FirmataClient, PING } from "./client.ts";
import { FirmataDevice } from "./device.ts";
import { flashingAdvice } from "./flashing.ts";
import { Command, firmwareName, OUR_FIRMWARE, Sysex, sysex } from "./protocol.ts";

/** Opening a port resets the board, and StandardFirmata then blinks for two more seconds. */
const BOOT_SECONDS = 6;
/** By the time another rate is tried, the board has booted. */
const RETRY_SECONDS = 1.5;
const OWN_FIRMWARE_ADVICE =
  "To measure other firmware as it is, use pwm --listen, or bench.firmware in a script.";
const ASK_SECONDS = 0.5;
/** A Mega's 547 bytes take 4.6 s at 1,200 baud, behind the answers to questions asked as it booted. */
const CAPABILITY_SECONDS = 8;
const USUAL_BAUDS = [57_600, 115_200];
/** Ends a pin's entry in a capability reply, and marks a pin with no analog channel. */
const NONE = 0x7f;

async function askName(client: FirmataClient, seconds: number): Promise<string | undefined> {
  const query = { ask: [Command.endSysex, ...sysex(Sysex.firmware)], replyId: Sysex.firmware };
  for (let waited = 0; waited < seconds; waited += ASK_SECONDS) {
    const data = await client.tryRequest(query, ASK_SECONDS);
    if (data && data.length < 2) throw notFirmata(client.link, "it only echoes");
    if (data) return firmwareName({ id: Sysex.firmware, data });
  }
}

/**
 * Tries the link's own rate, then the usual ones. Bytes at a wrong rate could pass for commands, so
 * it leaves the first rate only when garbage comes, or when the board must have booted. `stale`
 * counts the bytes heard so far that may be from before the reset, and so tell nothing of the rate.
 */
async function findFirmware(client: FirmataClient, stale: number): Promise<string> {
  const { link } = client;
  const bauds = [...new Set([link.line.baud, ...link.fixedLine ? [] : USUAL_BAUDS])];
  const askAt = async (baud: number, seconds: number) => {
    if (baud !== link.line.baud) await link.configure({ baud });
    return await askName(client, seconds);
  };
  const [first, ...others] = bauds;
  for (let waited = 0, heard = stale; waited < BOOT_SECONDS; waited += ASK_SECONDS) {
    let name = await askAt(first, ASK_SECONDS);
    // What came may be a board that has just started: it gets one more question at this rate.
    if (name === undefined && client.bytesHeard > heard && others.length > 0) {
      for (const baud of bauds) name ??= await askAt(baud, ASK_SECONDS);
      waited += bauds.length * ASK_SECONDS;
      heard = client.bytesHeard;
    }
    if (name !== undefined) return name;
  }
  for (const baud of others) {
    const name = await askAt(baud, RETRY_SECONDS);
    if (name !== undefined) return name;
  }
  const rates = `at ${bauds.map(figure).join(" or ")} baud`;
  throw notFirmata(
    link,
    client.bytesHeard === 0
      ? `it is silent ${rates}, so it may be another device or have no sketch`
      : `it sends only garbage ${rates}, so it runs another sketch or at another rate`,
    link.fixedLine ? "" : "\nIf it runs Firmata at another rate, give that with --baud.",
  );
}

function notFirmata({ name }: Link, why: string, more = ""): DeviceError {
  const own = name.startsWith("uno:") ? `${OWN_FIRMWARE_ADVICE}\n` : "";
  return new DeviceError(
    `Cannot find Firmata on ${name}: ${why}\n${own}${flashingAdvice(name)}${more}`,
  );
}

function parseCapabilities(data: readonly number[]): Map<number, number>[] {
  const pins = [];
  for (let at = 0; at < data.length; at++) {
    const modes = new Map<number, number>();
    for (; at + 1 < data.length && data[at] !== NONE; at += 2) modes.set(data[at], data[at + 1]);
    pins.push(modes);
  }
  return pins;
}

/** A build without analog inputs does not answer, which the ping behind the query shows at once. */
async function askAnalogMap(client: FirmataClient, ours: boolean): Promise<number[] | undefined> {
  const ask = sysex(Sysex.analogMapQuery);
  if (ours) return await client.request({ ask, replyId: Sysex.analogMapReply });
  let map: number[] | undefined;
  const stop = client.on(Sysex.analogMapReply, (data) => map = data);
  await client.send(ask);
  await client.request(PING).finally(stop);
  return map;
}

async function identify(client: FirmataClient, stale: number): Promise<FirmataDevice> {
  const firmware = await findFirmware(client, stale);
  const query = { ask: sysex(Sysex.capabilityQuery), replyId: Sysex.capabilityReply };
  const pins = parseCapabilities(await client.request(query, CAPABILITY_SECONDS));
  if (pins.every((modes) => modes.size === 0)) {
    throw new DeviceError(
      `Cannot use ${client.link.name}: ${firmware} lists no pins in its capability reply\n` +
        `Build it with the features that you need, such as digital outputs, or use StandardFirmata.`,
    );
  }
  const analogMap = await askAnalogMap(client, firmware === OUR_FIRMWARE);
  if (firmware === OUR_FIRMWARE) {
    // Not every board resets when its port is opened, and the last script's set-up must go.
    client.allOff();
    await client.makeRoom();
    await client.send([Command.reset]);
    await client.request(PING);
  }
  client.on(Sysex.firmware, () =>
    client.fail(
      new DeviceError(
        `Lost ${client.link.name}: it has restarted, and forgotten its outputs\n` +
          "Give motors, coils and LEDs a supply of their own: a dip in power resets the board.",
      ),
    ));
  const channels = analogMap?.map((channel) => channel === NONE ? undefined : channel);
  return new FirmataDevice(client, firmware, pins, channels);
}

/** Waits for the board to boot, and learns what it is. If that fails, it closes the link. */
export async function connect(link: Link): Promise<FirmataDevice> {
  const start = link.clock.now();
  const early = await listenFirst(link).catch(async (error) => {
    await link.close();
    throw error;
  });
  const client = new FirmataClient(link);
  client.bytesHeard = early.length;
  const heardSketch = link.clock.now() - start < SILENCE_SECONDS;
  try {
    return await identify(client, heardSketch ? 0 : early.length);
  } catch (error) {
    await client.close();
    throw error;
  }
}
