import { UsageError } from "../../base/errors.ts";
import type { LineSettings } from "../links/line.ts";
import type { LinkSweepOptions } from "./benchmark.ts";
import { type Plan, planRun } from "./options.ts";

const MOST_SWEEP_RUNS = 256;

/** Checks a sweep's options, and gives its runs in order. */
export function planSweep(line: LineSettings, options: LinkSweepOptions): Plan[] {
  const bauds = [options.baud].flat(), packets = [options.packet].flat();
  const count = bauds.length * packets.length;
  if (count === 0 || count > MOST_SWEEP_RUNS) {
    throw new UsageError(`Cannot sweep over ${count} runs\nGive from 1 to ${MOST_SWEEP_RUNS}.`);
  }
  return bauds.flatMap((baud) =>
    packets.map((packet) => planRun(line, { ...options, baud, packet }))
  );
}
