import { DeviceError, UsageError } from "../../base/errors.ts";
import { PING } from "../firmata/client.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { COUNT_SECONDS, Sysex } from "../firmata/protocol.ts";
import type { Steps } from "../firmata/steps.ts";
import { sleep } from "../links/clock.ts";
import type { PinProbe } from "../links/link.ts";
import type { Trace } from "../signals/waveform/trace.ts";
import { watchEdges } from "../signals/waveform/watch_edges.ts";
import { CPU_HZ } from "../uno_clock.ts";
import {
  decodeTimestamps,
  EdgeReply,
  HIGHEST_TIMESTAMP_HZ,
  timestampRequest,
  tooFast,
} from "./edge_timestamps.ts";
import { needsOurFirmware } from "./pin_claims.ts";
import type { Session } from "./session.ts";

/** One cycle of the emulated CPU. */
const PROBE_SECONDS = 1 / CPU_HZ;
/** The firmware's first reply has five bytes of ten bits. */
const STARTED_BITS = 50;
const PING_SECONDS = 0.25;
/** An emulator behind a pseudo-terminal may run slower than the wall clock, but not this much. */
const SLOWEST = 20;

export interface TraceRequest {
  readonly pins: readonly number[];
  readonly seconds: number;
  /** The sum of the frequencies that the pins are known to have. */
  readonly knownHertz: number;
  readonly onStart?: () => void;
  readonly signal: AbortSignal;
}

/** Devices whose firmware is recording. It has room for one trace. */
const recording = new WeakSet<FirmataDevice>();

/** Records pins, from its place in the queue on. */
export function tracePins(session: Session, request: TraceRequest): Promise<Trace> {
  return new Promise((resolve) =>
    session.queue.mark(function* (device) {
      const { probe } = device.link;
      checkPins(request.pins, probe?.pinCount ?? device.pins.length);
      if (!device.client.idle) yield PING;
      if (request.signal.aborted) return;
      if (probe) resolve(watchProbe(device, probe, request));
      else yield* startTimestamps(device, session, request, resolve);
    })
  );
}

function checkPins(pins: readonly number[], count: number): void {
  for (const pin of pins) {
    if (Number.isInteger(pin) && pin >= 0 && pin < count) continue;
    throw new UsageError(`Cannot watch pin ${pin}: the board has pins 0 to ${count - 1}`);
  }
}

async function watchProbe(
  { link: { clock } }: FirmataDevice,
  probe: PinProbe,
  { pins, seconds, onStart, signal }: TraceRequest,
): Promise<Trace> {
  const start = clock.now(), end = start + seconds;
  const channels = await watchEdges(probe, { pins, seconds, end }, (full) => {
    onStart?.();
    return sleep(clock, seconds, AbortSignal.any([signal, full]));
  });
  return { clock: clock.kind, resolution: PROBE_SECONDS, start, end, channels };
}

function* startTimestamps(
  device: FirmataDevice,
  session: Session,
  request: TraceRequest,
  resolve: (trace: Promise<Trace>) => void,
): Steps {
  const { pins, seconds, knownHertz } = request;
  if (!device.ours) throw needsOurFirmware("time a pin's edges", device);
  if (knownHertz > HIGHEST_TIMESTAMP_HZ) {
    throw tooFast(pins, `the PWM comes to ${Math.round(knownHertz)} Hz`);
  }
  const ask = timestampRequest(pins, seconds);
  if (recording.has(device)) {
    throw new UsageError("Cannot start a trace: one is running\nGive all the pins to one trace.");
  }
  resolve(collectTimestamps(device, session, request));
  yield { ask, replyId: Sysex.edges };
  request.onStart?.();
}

async function collectTimestamps(
  device: FirmataDevice,
  session: Session,
  { pins, seconds, signal }: TraceRequest,
): Promise<Trace> {
  const { client, link: { clock, line, name } } = device;
  const heard = { start: NaN, levels: 0, records: [] as number[], outcome: 0 };
  const ended = new AbortController();
  const stop = client.on(Sysex.edges, ([kind, ...data]) => {
    if (kind === EdgeReply.started) {
      heard.start = clock.now() - STARTED_BITS / line.baud;
      heard.levels = data[0];
    } else if (Number.isNaN(heard.start)) return; // The rest of a trace that was given up.
    else if (kind === EdgeReply.records) heard.records.push(...data);
    else {
      heard.outcome = data[0];
      ended.abort();
    }
  });
  recording.add(device);
  const over = AbortSignal.any([signal, ended.signal]);
  for (let left = (seconds + 1) * SLOWEST; left > 0 && !over.aborted; left -= PING_SECONDS) {
    await sleep(clock, PING_SECONDS, over);
    if (over.aborted) break;
    // A pin may be still for long, so only a ping tells a quiet board from a lost one.
    session.queue.push(heard, "level", () => [PING]);
    session.kick();
  }
  recording.delete(device);
  stop();
  if (!ended.signal.aborted) throw new DeviceError(`Lost ${name}: its trace never ended`);
  const { start } = heard, channels = decodeTimestamps(pins, heard);
  return { clock: clock.kind, resolution: COUNT_SECONDS, start, end: start + seconds, channels };
}
