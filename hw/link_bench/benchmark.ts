// The link benchmarks as scripts call them. The code that measures loads on first use.
import { DeviceError, UsageError } from "../errors.ts";
import type { LineSettings } from "../links/line.ts";
import type { Link } from "../links/link.ts";
import { type LinkBenchOptions, type Plan, planRun } from "./options.ts";
import type { LinkResult } from "./result.ts";

export type { LinkBenchOptions, LinkResult };

type Amounts = number | string | readonly (number | string)[];

export interface LinkSweepOptions extends Omit<LinkBenchOptions, "baud" | "packet"> {
  readonly baud?: Amounts;
  readonly packet?: Amounts;
}

export const MOST_SWEEP_RUNS = 256;

/** A device that went away in mid-run. `results` has what was measured, the partial run last. */
export class LinkLostError extends DeviceError {
  constructor(message: string, readonly results: LinkResult[]) {
    super(message);
  }
}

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

async function measure(link: Link, plans: Plan[]): Promise<LinkResult[]> {
  const results = await (await import("./runs.ts")).runPlans(link, plans);
  const { error } = results.at(-1)!;
  if (error !== undefined) throw new LinkLostError(error, results);
  return results;
}

/** Finds out what is at a link's far end, and measures the link while checking every byte. */
export async function benchmarkLink(
  link: Link,
  options: LinkBenchOptions = {},
): Promise<LinkResult> {
  return (await measure(link, [planRun(link.line, options)]))[0];
}

/** As `benchmarkLink`, for each packet size at each baud rate. */
export async function sweepLink(link: Link, options: LinkSweepOptions = {}): Promise<LinkResult[]> {
  return await measure(link, planSweep(link.line, options));
}
