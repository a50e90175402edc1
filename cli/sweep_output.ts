// What `sweep` does with a result, whether it ran the seeds or merged them.
import { EXIT_CODES, UsageError } from "../base/errors.ts";
import { writeAtomically } from "../runner/files/write_atomically.ts";
import { toExactJson } from "../runner/reports/exact_json.ts";
import { explainer } from "../runner/sweep/explain.ts";
import { runsToCsv } from "../runner/sweep/runs_csv.ts";
import {
  MAX_SHARD_BYTES,
  type ShardData,
  SWEEP_FORMAT,
  SWEEP_VERSION,
} from "../runner/sweep/shards.ts";
import { summarise, type SweepSummary } from "../runner/sweep/summary.ts";
import type { Sweep } from "../runner/sweep/sweep.ts";
import { exitCodeOfSweep, reportEntries } from "../runner/sweep/verdict.ts";
import { formatSweep } from "./print/sweep_report.ts";
import { attempt, printProblem, type Reporting } from "./reporting.ts";

export interface SweepOutput {
  readonly json?: boolean;
  readonly out?: string;
  readonly csv?: string;
  readonly minPassRate?: number;
  readonly reporting: Reporting;
  readonly shard?: ShardData;
}

function toDocument(summary: SweepSummary, shard?: ShardData): string {
  // Indenting a shard would give each of its numbers a line.
  return toExactJson(
    { format: SWEEP_FORMAT, version: SWEEP_VERSION, ...summary, shard },
    shard ? 0 : 2,
  );
}

function checkShardSize(document: string): void {
  if (new Blob([document]).size < MAX_SHARD_BYTES) return;
  throw new UsageError(
    `Cannot merge this shard later: it is over the limit of ${MAX_SHARD_BYTES / 1e6} MB\n` +
      "Split the sweep into more shards.",
  );
}

/** Prints and writes the result, and returns the exit code. One failing output spares the others. */
export async function concludeSweep(
  sweep: Sweep,
  { json, out, csv, minPassRate = 1, reporting, shard }: SweepOutput,
): Promise<number> {
  const summary = summarise(sweep, explainer(sweep, printProblem));
  const document = json || out !== undefined ? toDocument(summary, shard) : "";
  console.log(json ? document : formatSweep(summary));

  const codes = [exitCodeOfSweep(summary, minPassRate)];
  if (shard) codes.push(await attempt(() => checkShardSize(document)));
  if (out !== undefined) codes.push(await attempt(() => writeAtomically(out, `${document}\n`)));
  if (csv !== undefined) {
    codes.push(await attempt(() => writeAtomically(csv, runsToCsv(sweep.tally))));
  }
  // Part of a sweep gives no report: as a baseline it would pass for the whole.
  if (sweep.problem !== undefined) {
    printProblem(sweep.problem);
    return EXIT_CODES.input;
  }
  if (summary.runs < summary.plannedRuns) codes.push(EXIT_CODES.interrupted);
  const run = { scenarios: reportEntries(summary, minPassRate), seed: summary.seeds.first };
  return await reporting.finish(run, Math.max(...codes));
}
