// Send mode to a far end that never answers: all that can be timed is how fast the bytes are taken.
import { sleep } from "../links/clock.ts";
import { turnIfDue } from "../links/event_loop.ts";
import { bitsPerFrame } from "../links/line.ts";
import type { Link } from "../links/link.ts";
import { Meter } from "./meter.ts";
import type { Plan } from "./options.ts";
import { patternAt } from "./pattern.ts";
import {
  type RunCounts,
  type RunEnd,
  SILENT_SECONDS,
  takeBackUnsent,
  untilFailure,
} from "./run_counts.ts";

/** A serial driver's buffer, which a writer may have to see drained before it can go on. */
const DRIVER_BYTES = 4096;

/** Whether the link took the bytes in time. */
function writeWithin(link: Link, bytes: Uint8Array, seconds: number): Promise<boolean> {
  const { promise, resolve, reject } = Promise.withResolvers<boolean>();
  const cancel = link.clock.after(seconds, () => resolve(false));
  link.write(bytes).then(() => resolve(true), reject).finally(cancel);
  return promise;
}

export async function runUnconfirmed(link: Link, plan: Plan): Promise<RunCounts> {
  const { line, clock } = link, frameSeconds = bitsPerFrame(line) / line.baud;
  const packet = plan.packet ?? Math.min(DRIVER_BYTES, Math.ceil(0.02 / frameSeconds));
  const meter = new Meter(link, plan);
  let sent = 0;
  const end = await untilFailure(async (): Promise<RunEnd | undefined> => {
    while (sent < plan.bytes && meter.elapsed() < plan.duration && !plan.signal?.aborted) {
      const bytes = patternAt(sent, Math.min(packet, plan.bytes - sent));
      const patience = SILENT_SECONDS + (DRIVER_BYTES + bytes.length) * frameSeconds;
      if (!await writeWithin(link, bytes, patience)) {
        sent = Math.max(0, sent + bytes.length - (takeBackUnsent(link) || bytes.length));
        const error =
          `Lost ${link.name}: it takes no more bytes\nThe far end may have stopped reading, or flow control may hold the line.`;
        return { ended: "silent", error };
      }
      // The emulated port's buffer has no end, so nothing else would make time pass.
      await (clock.kind === "emulated" ? sleep(clock, bytes.length * frameSeconds) : turnIfDue(10));
      meter.record(meter.elapsed(), sent += bytes.length);
    }
  }, plan.signal);
  return {
    ...end,
    ...meter.finish(sent),
    ...{ lost: NaN, corrupted: NaN, extra: NaN, confirmed: false },
    bytesSent: sent,
    bytesReceived: 0,
  };
}
