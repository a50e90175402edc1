import { DeviceError } from "../errors.ts";
import {
  firmwareName,
  fromGroups,
  type Message,
  MessageParser,
  OUR_FIRMWARE,
  Sysex,
  sysex,
  toGroups,
} from "../firmata/protocol.ts";
import { sleep } from "../links/clock.ts";
import type { Link } from "../links/link.ts";

const BOOT_SECONDS = 6;
/** Our firmware leaves its link test after 250 ms of silence. */
const LEAVE_SECONDS = 0.3;

export interface EchoingEnd {
  /** The rate that the line really runs at, as far as it is known. */
  readonly baud: number;
  /** The most bytes in flight that the far end can hold. */
  readonly window: number;
  release(): Promise<void>;
}

async function ask(
  link: Link,
  id: number,
  data: number[],
  seconds: number,
): Promise<Message | undefined> {
  const parser = new MessageParser();
  await link.write(Uint8Array.from(sysex(id, ...data)));
  for (const deadline = link.clock.now() + seconds; link.clock.now() < deadline;) {
    const reply = [...parser.push(await link.read(0.05))].find((message) => message.id === id);
    if (reply) return reply;
  }
}

/** Finds out what is on the link, and gets it to echo at `baud`. */
export async function startEcho(link: Link, baud: number): Promise<EchoingEnd> {
  let report;
  for (let waited = 0; !report && waited < BOOT_SECONDS; waited += 0.5) {
    report = await ask(link, Sysex.firmware, [], 0.5);
  }
  if (!report) throw new DeviceError(`Cannot test ${link.name}: no answer in ${BOOT_SECONDS} s`);
  while ((await link.read(0.05)).length > 0) continue;

  const before = link.line;
  const plain = report.data.length === 0;
  if (!plain && firmwareName(report) !== OUR_FIRMWARE) {
    throw new DeviceError(
      `Cannot test ${link.name}: ${firmwareName(report)} has no echo\nFlash gridbench's firmware.`,
    );
  }
  const reply = plain ? undefined : await ask(link, Sysex.linkTest, [0, ...toGroups(baud, 4)], 1);
  if (!plain && !reply) {
    throw new DeviceError(`Cannot test ${link.name}: its link test did not start`);
  }
  await link.configure({ baud });
  await sleep(link.clock, 0.01);
  return {
    baud: reply ? fromGroups(reply.data.slice(1)) : baud,
    window: plain ? 4096 : 96,
    async release() {
      if (!plain) await sleep(link.clock, LEAVE_SECONDS);
      await link.configure(before);
    },
  };
}
