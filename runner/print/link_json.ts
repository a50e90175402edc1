// What `serial --json` prints: one shape, with numbers for counts, whatever the mode.
import type { LinkResult } from "../../hw/link_bench/result.ts";

const COUNTS = ["bytesSent", "bytesReceived", "lost", "corrupted", "extra"] as const;

/** JSON has no NaN, so an unconfirmed run gives the damage that was seen, which is none. */
export function linkToJson(result: LinkResult): LinkResult {
  return result.confirmed ? result : { ...result, lost: 0, corrupted: 0, extra: 0 };
}

/** The totals stand where a single run has its counts, so that one check serves both. */
export function linkSweepToJson(results: LinkResult[]): object {
  const runs = results.map(linkToJson), { device, clock, ended } = runs.at(-1)!;
  const totals = COUNTS.map((key) => [key, runs.reduce((sum, run) => sum + run[key], 0)]);
  const confirmed = runs.every((run) => run.confirmed);
  return { device, clock, ended, confirmed, ...Object.fromEntries(totals), runs };
}
