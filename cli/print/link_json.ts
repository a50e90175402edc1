import type { LinkResult } from "../../hw/link_bench/result.ts";

const COUNTS = ["bytesSent", "bytesReceived", "lost", "corrupted", "extra"] as const;

/**
 * The totals stand where a single run has its counts, so that one check serves both. A count that
 * nothing confirmed is NaN, which JSON writes as null: a 0 would pass a dead wire.
 */
export function linkSweepToJson(runs: LinkResult[]): object {
  const { device, clock, ended } = runs.at(-1)!;
  const totals = COUNTS.map((key) => [key, runs.reduce((sum, run) => sum + run[key], 0)]);
  const confirmed = runs.every((run) => run.confirmed);
  return { device, clock, ended, confirmed, ...Object.fromEntries(totals), runs };
}
