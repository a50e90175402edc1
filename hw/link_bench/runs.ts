import { DeviceError, UsageError } from "../../base/errors.ts";
import { listenFirst } from "../links/boot_silence.ts";
import { driverRateNote } from "../links/driver_rate.ts";
import { bitsPerFrame, framingOf, type LineSettings } from "../links/line.ts";
import type { Link } from "../links/link.ts";
import { diagnose, judgeRate } from "./diagnoses.ts";
import { type Answer, describeLine, Prober, sameLine } from "./far_end.ts";
import { runListen } from "./listen.ts";
import type { Plan } from "./options.ts";
import { runOwnProtocol } from "./own_protocol.ts";
import { echoPath, linkTestPath, meetAt } from "./pattern_path.ts";
import type { LinkMode, LinkResult } from "./result.ts";
import { EchoExchange, PingExchange, runRoundTrips } from "./round_trips.ts";
import type { RunCounts, RunEnd } from "./run_counts.ts";
import { runStream } from "./stream.ts";
import { runUnconfirmed } from "./unconfirmed.ts";

const FLASH_OURS = "flash gridbench's firmware or its link-test sketch";
const CUT_SHORT = {
  interrupted: "the run was interrupted",
  disconnected: "the device went away",
  silent: "the far end stopped answering",
};

const ONLY_IN_SOME_MODES = [
  "latency",
  "late",
  "replies",
  "stream",
  "lines",
  "longestSilence",
] as const;

/** A run, and the conditions that it was made under. */
interface Run {
  readonly mode: LinkMode;
  readonly tally: RunCounts;
  readonly line: LineSettings;
  readonly roundTrip: number;
  readonly notes: string[];
}

async function pingFirmata(prober: Prober, found: Answer, plan: Plan): Promise<Run> {
  const { link } = prober;
  if ((plan.mode ?? "latency") !== "latency" || plan.packet !== undefined) {
    throw new DeviceError(
      `Cannot test ${link.name}: ${found.name} has no echo, and only answers pings\n` +
        `Use --mode latency without --packet, or ${FLASH_OURS}.`,
    );
  }
  const { line, seconds, notes } = await meetAt(prober, found, plan.line, plan.insists);
  const exchange = new PingExchange(), conditions = { line, roundTrip: seconds };
  const bytes = plan.count < Infinity ? plan.count * exchange.packet : plan.bytes;
  const tally = await runRoundTrips(link, conditions, exchange, { ...plan, bytes });
  notes.push(`${found.name} has no echo, so each round trip is a pin state query and its reply.`);
  return { mode: "latency", tally, ...conditions, notes };
}

async function sendPattern(prober: Prober, found: Answer, plan: Plan): Promise<Run> {
  const { link } = prober, { mode = "echo" } = plan;
  if (found.kind === "echo" && mode === "receive") {
    throw new DeviceError(
      `Cannot test ${link.name} in receive mode: it only echoes\nUse echo mode, or ${FLASH_OURS}.`,
    );
  }
  // Our firmware talks Firmata at one rate, so that is the rate of a bridge that reaches it.
  const bridged = { ...plan.line, baud: 57_600, dataBits: 8, parity: "none", stopBits: 1 } as const;
  if (found.kind === "link test" && link.fixedLine && !sameLine(plan.line, bridged)) {
    throw new UsageError(
      `Cannot switch ${link.name} to ${
        describeLine(plan.line)
      }: a raw bridge keeps its settings\n` +
        "Use rfc2217://, or leave them as they are.",
    );
  }
  const path = found.kind === "echo"
    ? echoPath(
      plan.search ? await meetAt(prober, found, plan.line, plan.insists) : { ...found, notes: [] },
    )
    : await linkTestPath(
      prober,
      found,
      mode === "send" || mode === "receive" ? mode : "echo",
      plan.line,
    );
  const { line, roundTrip, notes } = path;
  const tally = mode === "latency"
    ? await runRoundTrips(link, path, new EchoExchange(plan.packet ?? 1, line.dataBits), plan)
    : await runStream(link, path, plan);
  // The figures stand, even if the device goes away just now.
  if (!tally.error) await path.release().catch(ignoreDeviceError);
  if (found.kind === "echo" && mode === "send") {
    notes.push(
      "The far end only echoes, so its echo confirms the bytes, and a fault may lie either way.",
    );
  }
  return { mode, tally, line, roundTrip, notes };
}

function ignoreDeviceError(error: unknown): void {
  if (!(error instanceof DeviceError)) throw error;
}

function emptyRun({ mode = "echo", line }: Plan, end: RunEnd): Run {
  const counts = { bytesSent: 0, bytesReceived: 0, lost: 0, corrupted: 0, extra: 0 };
  const tally = { ...end, ...counts, seconds: 0, bytesPerSecond: 0, intervals: [] };
  return { mode, tally, line, roundTrip: 0, notes: [] };
}

/** Whether the far end is taken as it is, so that nothing of ours is sent to find it. */
export function skipsSearch({ mode, expect, search }: Plan): boolean {
  return mode === "listen" || expect !== undefined || !search;
}

async function runWithoutSearch(prober: Prober, plan: Plan): Promise<Run> {
  const { link } = prober, { line, mode = "echo", send, expect } = plan;
  if (!sameLine(link.line, line)) {
    await link.configure(line);
    // What is waiting came at the old settings.
    await link.read(0);
  }
  if (mode !== "listen" || send) await listenFirst(link, plan.signal);
  const run = (tally: RunCounts) => ({ mode, tally, line, roundTrip: 0, notes: [] });
  if (mode === "listen") return run(await runListen(link, plan));
  if (send && expect) return run(await runOwnProtocol(link, plan, send, expect));
  if (mode === "send") return run(await runUnconfirmed(link, plan));
  const echo = await prober.assumeEcho(line);
  if (echo) return await sendPattern(prober, echo, plan);
  throw new DeviceError(
    `Cannot test ${link.name}: nothing came back at ${describeLine(line)}\n` +
      "Without the search, it must echo. For a far end that only reads, use --mode send.",
  );
}

async function runPlan(prober: Prober, found: Answer | undefined, plan: Plan): Promise<Run> {
  const { link } = prober, { line, signal } = plan;
  try {
    if (skipsSearch(plan)) return await runWithoutSearch(prober, plan);
    if (found) {
      return await (found.kind === "firmata" ? pingFirmata : sendPattern)(prober, found, plan);
    }
    if (plan.mode !== "send" || !prober.mayListen(line) || signal?.aborted) {
      throw prober.failure(line);
    }
    await link.configure(line);
    return { mode: "send", tally: await runUnconfirmed(link, plan), line, roundTrip: 0, notes: [] };
  } catch (error) {
    if (signal?.aborted && error instanceof DeviceError) {
      return emptyRun(plan, { ended: "interrupted" });
    }
    const driver = driverRateNote(link, line.baud);
    if (driver && error instanceof DeviceError) error.message += `\n${driver}`;
    throw error;
  }
}

function toResult(link: Link, found: Answer | undefined, plan: Plan, run: Run): LinkResult {
  const { mode, tally, line } = run, { bytesPerSecond, confirmed = true } = tally;
  const knowsLine = !link.fixedLine || plan.insists || found?.kind === "link test";
  const actualBaud = link.driverRates?.get(line.baud) ?? line.baud;
  const lineLimit = knowsLine ? actualBaud / bitsPerFrame(line) : null;
  const timesLine = mode === "listen" || confirmed && mode !== "latency";
  const { share, notes } = lineLimit && timesLine && bytesPerSecond > 0
    ? judgeRate(tally, lineLimit, actualBaud)
    : { share: null, notes: [] };
  const result: LinkResult = {
    device: link.name,
    farEnd: found?.name ?? null,
    mode,
    clock: link.clock.kind,
    baud: (found?.kind === "link test" ? plan.line : line).baud,
    actualBaud,
    framing: framingOf(line),
    packet: tally.packet ?? plan.packet ?? null,
    window: tally.window ?? null,
    ended: tally.ended,
    ...tally.error === undefined ? {} : { error: tally.error },
    seconds: tally.seconds,
    bytesSent: tally.bytesSent,
    bytesReceived: tally.bytesReceived,
    confirmed,
    bytesPerSecond,
    bitsPerSecond: bytesPerSecond * line.dataBits,
    lineLimit,
    lineShare: share,
    lost: tally.lost,
    corrupted: tally.corrupted,
    extra: tally.extra,
    intervals: tally.intervals,
    ...Object.fromEntries(
      ONLY_IN_SOME_MODES.flatMap((key) => tally[key] === undefined ? [] : [[key, tally[key]]]),
    ),
    notes: [],
  };
  const partial = tally.ended === "complete" || mode === "listen" && !tally.stream
    ? []
    : [`Partial result: ${CUT_SHORT[tally.ended]}.`];
  const driver = driverRateNote(link, line.baud) ?? [];
  result.notes = [
    ...partial,
    ...[driver].flat(),
    ...run.notes,
    ...tally.notes ?? [],
    ...notes,
    ...diagnose(result, tally, run),
  ];
  return result;
}

/**
 * Finds the far end once, and makes each run in turn. It stops after one that was cut short. Once
 * there is a result to keep, a run that cannot start is such a one too, and no exception.
 */
export async function runPlans(
  link: Link,
  plans: readonly Plan[],
  onRunDone?: () => void,
): Promise<LinkResult[]> {
  const before = link.line, prober = new Prober(link, plans[0].signal);
  const results: LinkResult[] = [];
  try {
    const found = skipsSearch(plans[0]) ? undefined : await prober.find(plans[0].line);
    for (const plan of plans) {
      const run = await runPlan(prober, found, plan).catch((error) => {
        if (results.length === 0 || !(error instanceof DeviceError)) throw error;
        return emptyRun(plan, { ended: "silent", error: error.message });
      });
      results.push(toResult(link, found, plan, run));
      onRunDone?.();
      if (run.tally.ended !== "complete") break;
    }
  } finally {
    if (!sameLine(link.line, before)) await link.configure(before).catch(ignoreDeviceError);
  }
  return results;
}
