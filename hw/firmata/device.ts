import { DeviceError } from "../../base/errors.ts";
import type { Link } from "../links/link.ts";
import { FirmataClient, PING } from "./client.ts";
import { flashingAdvice } from "./flashing.ts";
import { Command, firmwareName, OUR_FIRMWARE, Sysex, sysex, toGroups } from "./protocol.ts";

/** Opening a port resets the board, and StandardFirmata then blinks for two more seconds. */
const BOOT_SECONDS = 6;
/** By the time another rate is tried, the board has booted. */
const RETRY_SECONDS = 1.5;
const ASK_SECONDS = 0.5;
const USUAL_BAUDS = [57_600, 115_200];
/** Ends a pin's entry in a capability reply, and marks a pin with no analog channel. */
const NONE = 0x7f;

/** A board that has said what it is. It words the messages that differ between firmwares. */
export class FirmataDevice {
  /** Whether it runs our firmware. */
  readonly ours: boolean;
  readonly #portLevels: number[] = [];

  constructor(
    readonly client: FirmataClient,
    /** The sketch's name. */
    readonly firmware: string,
    /** For each pin, the resolution in bits of each mode that it has. */
    readonly pins: readonly ReadonlyMap<number, number>[],
    /** For each pin, its analog channel if it has one. */
    readonly analogChannels: readonly (number | undefined)[],
  ) {
    this.ours = firmware === OUR_FIRMWARE;
  }

  get link(): Link {
    return this.client.link;
  }

  /** It must go through `onWire`. */
  digitalWrite(pin: number, high: boolean): number[] {
    return [Command.digitalPin, pin, +high];
  }

  /**
   * The bytes of a message that leaves now. Other firmware gets a pin's whole port, as before
   * protocol 2.5 it knows no other way. Worded any earlier, that could undo a neighbour's change.
   */
  onWire(message: readonly number[]): readonly number[] {
    const [command, pin, high] = message;
    if (this.ours || command !== Command.digitalPin) return message;
    const port = pin >> 3, mask = 1 << (pin & 7);
    const levels = this.#portLevels[port] = this.#portLevels[port] & ~mask | (high ? mask : 0);
    return [Command.digitalPort + port, ...toGroups(levels, 2)];
  }

  analogWrite(pin: number, value: number): number[] {
    return pin < 16 && value < 2 ** 14
      ? [Command.analog + pin, ...toGroups(value, 2)]
      : sysex(Sysex.extendedAnalog, pin, ...toGroups(value, 3));
  }
}

async function askName(client: FirmataClient, seconds: number): Promise<string | undefined> {
  const query = { ask: [Command.endSysex, ...sysex(Sysex.firmware)], replyId: Sysex.firmware };
  for (let waited = 0; waited < seconds; waited += ASK_SECONDS) {
    const data = await client.tryRequest(query, ASK_SECONDS);
    if (data && data.length < 2) throw notFirmata(client.link, "it only echoes");
    if (data) return firmwareName({ id: Sysex.firmware, data });
  }
}

/** Tries the link's own rate, then the usual ones. */
async function findFirmware(client: FirmataClient): Promise<string> {
  const { link } = client;
  const bauds = [...new Set([link.line.baud, ...link.fixedLine ? [] : USUAL_BAUDS])];
  for (const [attempt, baud] of bauds.entries()) {
    if (attempt > 0) await link.configure({ baud });
    const name = await askName(client, attempt > 0 ? RETRY_SECONDS : BOOT_SECONDS);
    if (name !== undefined) return name;
  }
  const rates = `at ${bauds.map((baud) => baud.toLocaleString("en")).join(" or ")} baud`;
  throw notFirmata(
    link,
    client.bytesHeard === 0
      ? `it is silent ${rates}, so it may be another device or have no sketch`
      : `it sends only garbage ${rates}, so it runs another sketch or at another rate`,
  );
}

function notFirmata({ name }: Link, why: string): DeviceError {
  return new DeviceError(`Cannot find Firmata on ${name}: ${why}\n${flashingAdvice(name)}`);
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

async function identify(client: FirmataClient): Promise<FirmataDevice> {
  const firmware = await findFirmware(client);
  const ask = (query: number, replyId: number) => client.request({ ask: sysex(query), replyId });
  const pins = parseCapabilities(await ask(Sysex.capabilityQuery, Sysex.capabilityReply));
  const analogMap = await ask(Sysex.analogMapQuery, Sysex.analogMapReply);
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
  const channels = analogMap.map((channel) => channel === NONE ? undefined : channel);
  return new FirmataDevice(client, firmware, pins, channels);
}

/** Waits for the board to boot, and learns what it is. If that fails, it closes the link. */
export async function connect(link: Link): Promise<FirmataDevice> {
  const client = new FirmataClient(link);
  try {
    return await identify(client);
  } catch (error) {
    await client.close();
    throw error;
  }
}
