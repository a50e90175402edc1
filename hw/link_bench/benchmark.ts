// The link benchmarks as scripts call them. The code that measures loads on first use.
import { PartialRunError, wholeRun } from "../../base/errors.ts";
import { withLinkAlone } from "../links/claims.ts";
import type { Link } from "../links/link.ts";
import type { LinkBenchOptions, Plan } from "./options.ts";
import type { LinkResult } from "./result.ts";

export type { LinkBenchOptions, LinkResult };

/** One amount or several, each a number or text such as "115.2k". */
export type Amounts = number | string | readonly (number | string)[];

/** What `sweepLink` takes. It runs every combination of the two lists. */
export interface LinkSweepOptions extends Omit<LinkBenchOptions, "baud" | "packet"> {
  /** One rate or several. */
  readonly baud?: Amounts;
  /** One size or several. */
  readonly packet?: Amounts;
}

function measure(link: Link, plan: () => Promise<Plan[]>): Promise<LinkResult[]> {
  return withLinkAlone(link, async () => (await import("./runs.ts")).runPlans(link, await plan()));
}

/**
 * Finds out what is at a link's far end, and measures the link while checking every byte.
 *
 * @example
 * ```ts
 * import { benchmarkLink, expect, scenario } from "gridbench";
 *
 * scenario("the line is kept full", async (bench) => {
 *   const result = await benchmarkLink(await bench.link(), { baud: "250k", duration: "100ms" });
 *   expect(result.lost).toBe(0);
 *   // With its start and stop bits, a byte is ten bits long.
 *   bench.measure("throughput", result.bytesPerSecond, { near: 25_000, within: "5%", unit: "B/s" });
 * });
 * ```
 */
export async function benchmarkLink(
  link: Link,
  options: LinkBenchOptions = {},
): Promise<LinkResult> {
  const plan = async () => [(await import("./options.ts")).planRun(link.line, options)];
  const [result] = await measure(link, plan);
  return wholeRun(result);
}

/** As `benchmarkLink`, for each packet size at each baud rate. */
export async function sweepLink(link: Link, options: LinkSweepOptions = {}): Promise<LinkResult[]> {
  const plan = async () => (await import("./plan_sweep.ts")).planSweep(link.line, options);
  const results = await measure(link, plan);
  const { error } = results.at(-1)!;
  if (error !== undefined) throw new PartialRunError(error, results);
  return results;
}
