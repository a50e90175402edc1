// Why a USB run stopped, or why its figures are what they are.
import { hex, IN, type UsbSpeed } from "./device.ts";
import type { Halt } from "./flow.ts";
import type { UsbRun } from "./runs.ts";

/** The most bulk payload a second: USB 2.0, tables 5-9 and 5-10. */
const BUS_LIMITS: Partial<Record<UsbSpeed, number>> = { full: 1_216_000, high: 53_248_000 };
/** Below this share of the bus, a small queue may be the cause. */
const SLOW_SHARE = 0.5;
/** The host needs about this long to answer a completion, so the queue should last longer. */
const TURNAROUND_SECONDS = 0.001;

export function busLimit(speed: UsbSpeed | null): number | null {
  return speed && BUS_LIMITS[speed] || null;
}

export function haltMessage(id: string, { why, address }: Halt, timeout: number): string {
  const endpoint = `${address & IN ? "IN" : "OUT"} endpoint 0x${hex(address, 2)} of ${id}`;
  switch (why) {
    case "unplugged":
      return `Lost ${id}: it was unplugged, or it reset`;
    case "timeout":
      return `Cannot use ${endpoint}: no transfer ended in ${timeout} s\n` +
        `Check that its firmware ${address & IN ? "sends" : "reads"} there; ` +
        "for a slow device, lower --size or raise --timeout.";
    case "stalled":
      return `Cannot use ${endpoint}: it stalled\n` +
        (address & IN
          ? "Check that its firmware has this endpoint running."
          : "A sink may stall on data that it does not expect: try another --pattern.");
    case "overflow":
      return `Cannot use ${endpoint}: it sent a packet longer than its descriptor allows`;
    case "bus error":
      return `Cannot use ${endpoint}: it stopped answering, or its packets are damaged\n` +
        "Check that it is plugged in; try another cable, or no hub.";
  }
}

interface Context {
  readonly speed: UsbSpeed | null;
  readonly bytesInFlight: number;
  readonly patternWanted: boolean;
}

export function diagnose(runs: UsbRun[], context: Context): string[] {
  const notes = runs.flatMap((run) => runNotes(run, context));
  if (runs.length === 2 && runs[0].bytes === 0 && runs[1].bytes > 0) {
    notes.push("IN was silent, but OUT took data: if the device echoes, use --mode loop.");
  }
  return notes;
}

function runNotes(run: UsbRun, context: Context): string[] {
  const limit = busLimit(context.speed), name = run.direction.toUpperCase();
  const load = run.bytesPerSecond * run.endpoints.length;
  const notes = [];
  if (run.direction === "in" && run.bytes > 0 && !run.pattern && context.patternWanted) {
    notes.push("IN data matches no known pattern, so it was not checked.");
  }
  if (run.stream?.restarts) {
    notes.push("The count on IN began anew, and what was lost then is not known.");
  }
  if (run.direction === "out" && run.bytes > 0) {
    notes.push("OUT counts what the device acknowledged; only the device can check that data.");
  }
  if (run.stalls > 0) {
    const times = run.stalls === 1 ? "once" : `${run.stalls} times`;
    notes.push(`${name} stalled ${times}, and the halt was cleared.`);
  }
  if (limit && load > limit) {
    notes.push(
      `${name} is faster than a ${context.speed}-speed bus, so the device is virtual, or its speed is misreported.`,
    );
  } else if (
    limit && run.bytes > 0 && load < SLOW_SHARE * limit &&
    context.bytesInFlight < limit * TURNAROUND_SECONDS
  ) {
    notes.push(
      `${name} uses under half of the bus, with under a millisecond of data queued. ` +
        "It may be held back by the host: raise --size or --depth.",
    );
  }
  return notes;
}
