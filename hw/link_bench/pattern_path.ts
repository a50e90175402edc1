// Gets a far end ready for a mode, and hides how the pattern travels in it.
import { DeviceError } from "../../base/errors.ts";
import { MessageParser, Sysex } from "../firmata/protocol.ts";
import { sleep } from "../links/clock.ts";
import { bitsPerFrame, framingOf, type LineSettings } from "../links/line.ts";
import type { Link } from "../links/link.ts";
import { type Answer, describeLine, PROBE, type Prober, sameLine } from "./far_end.ts";
import {
  credits,
  GO,
  parseTestReply,
  ReportDecoder,
  SILENCE_SECONDS,
  type TestMode,
  testRequest,
} from "./link_test_protocol.ts";
import { patternAt } from "./pattern.ts";

/** A UART still reads a sender whose rate is off by this share. */
const RATE_TOLERANCE = 0.045;
/** For a board to restart its UART, and a USB bridge to follow. */
const SWITCH_SECONDS = 0.03;

export interface PatternPath {
  /** With the rate that the line really has, as far as it is known. */
  readonly line: LineSettings;
  /** The time that a few bytes took there and back. */
  readonly roundTrip: number;
  readonly notes: string[];
  /** What to write to set a stretch of the pattern on its way. */
  encode(position: number, length: number): Uint8Array;
  /** The pattern's bytes as they arrived, from what was read. */
  decode(bytes: Uint8Array): Uint8Array;
  /** Leaves the far end as it was found. */
  release(): Promise<void>;
}

function echoing({ dataBits }: LineSettings): Pick<PatternPath, "encode" | "decode"> {
  return {
    encode: (position, length) => patternAt(position, length, dataBits),
    decode: (bytes) => bytes,
  };
}

/**
 * Brings the link to settings at which a far end that cannot be told to switch answers: the wanted
 * ones, or unless the user `insists`, those at which it was found.
 */
export async function meetAt(
  prober: Prober,
  found: Answer,
  wanted: LineSettings,
  insists: boolean,
): Promise<Answer & { notes: string[] }> {
  const patience = 0.4 + 3 * found.seconds;
  const tryAt = async (line: LineSettings) => {
    for (let tries = 0; tries < 3; tries++) {
      await prober.awaitQuiet(0.01 + 2 * bitsPerFrame(line) / line.baud + found.seconds / 2);
      const answer = await prober.ask(line, patience);
      if (answer?.kind === found.kind) return answer;
    }
  };
  const met = await tryAt(wanted);
  if (met) return { ...met, notes: [] };
  const answers = `answers at ${describeLine(found.line)}, not at ${describeLine(wanted)}`;
  if (insists && !sameLine(found.line, wanted)) {
    throw new DeviceError(
      `Cannot test ${prober.link.name}: it ${answers}\n` +
        "Use that rate, or flash gridbench's firmware or link-test sketch, which switch on request.",
    );
  }
  const again = await tryAt(found.line);
  if (!again) throw new DeviceError(`Lost ${prober.link.name}: it answered once, and then no more`);
  return { ...again, notes: sameLine(found.line, wanted) ? [] : [`The far end ${answers}.`] };
}

export function echoPath({ line, seconds, notes }: Answer & { notes: string[] }): PatternPath {
  return { line, roundTrip: seconds, notes, ...echoing(line), release: () => Promise.resolve() };
}

/** Reads until `pick` finds something, or the time is up. */
async function awaitReply<T>(
  link: Link,
  seconds: number,
  pick: (bytes: Uint8Array) => T | undefined,
): Promise<T | undefined> {
  for (const deadline = link.clock.now() + seconds; link.clock.now() < deadline;) {
    const bytes = await link.read(Math.max(0, deadline - link.clock.now()));
    const reply = pick(bytes);
    if (reply !== undefined || bytes.length === 0) return reply;
  }
}

/** Ends the test at once if the board hears us; else its own timeout does. */
async function leaveTest(prober: Prober, home: LineSettings, roundTrip: number): Promise<void> {
  const { link } = prober, { clock, line } = link;
  if (line.dataBits === 8) {
    link.write(PROBE).catch(() => {});
    await sleep(clock, SWITCH_SECONDS + roundTrip + 8 * bitsPerFrame(line) / line.baud);
    await link.read(0);
    if ((await prober.ask(home))?.kind === "link test" || prober.signal?.aborted) return;
  }
  await sleep(clock, 1.2 * SILENCE_SECONDS, prober.signal);
  await link.read(0);
  await prober.ask(home);
}

/** Starts the link test of our firmware or sketch. */
export async function linkTestPath(
  prober: Prober,
  { line: home, name }: Answer,
  mode: TestMode,
  wanted: LineSettings,
): Promise<PatternPath> {
  const { link } = prober, { clock } = link;
  const refuse = (why: string) => new DeviceError(`Cannot test ${link.name}: ${why}`);
  await link.configure(home);
  await link.write(testRequest(mode, wanted));
  const parser = new MessageParser();
  const reply = await awaitReply(
    link,
    2,
    (bytes) => [...parser.push(bytes)].find(({ id }) => id === Sysex.linkTest),
  );
  if (!reply) throw refuse(`${name} did not start its link test\nFlash this version's firmware.`);
  const { baud, hasFraming } = parseTestReply(reply.data, wanted);
  const tooFar = Math.abs(baud / wanted.baud - 1) > RATE_TOLERANCE;
  let roundTrip = 0;
  const release = () => leaveTest(prober, home, roundTrip);
  try {
    if (!hasFraming) throw refuse(`${name} cannot use ${framingOf(wanted)}\nUse 8N1.`);
    await link.configure(tooFar ? { ...wanted, baud } : wanted);
    await sleep(clock, SWITCH_SECONDS);
    const start = clock.now();
    await link.write(Uint8Array.of(GO));
    if (!await awaitReply(link, SILENCE_SECONDS, (bytes) => bytes.includes(GO) || undefined)) {
      throw refuse(
        `nothing gets through at ${describeLine(wanted)}\n` +
          "Its USB bridge or cable may not manage that; try a lower rate.",
      );
    }
    roundTrip = clock.now() - start;
  } catch (error) {
    await release().catch(() => {});
    throw error;
  }
  const notes = tooFar ? [`The board cannot make ${wanted.baud} baud, so it ran at ${baud}.`] : [];
  const path = { line: { ...wanted, baud }, roundTrip, notes, release, ...echoing(wanted) };
  if (mode === "receive") return { ...path, encode: (_, length) => credits(length) };
  const reports = new ReportDecoder();
  return mode === "send" ? { ...path, decode: (bytes) => reports.push(bytes) } : path;
}
