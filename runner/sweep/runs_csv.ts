import { type CsvCell, toCsv } from "../../base/csv.ts";
import { type Plan, seedOf } from "./plan.ts";
import type { RunRecord } from "./records.ts";
import type { SweepTally } from "./tally.ts";

const CHUNK_LENGTH = 1 << 16;

function rowsOf({ run, ending, values }: RunRecord, plan: Plan): CsvCell[][] {
  const params = { ...plan.variants[run % plan.variants.length], ...ending.params };
  const start = [seedOf(plan, run), ...Object.values(params), ending.outcome, ending.reason];
  if (values.length === 0) return [[...start, "", "", "", ending.clock]];
  return values.map(([{ name, unit }, value]) => [...start, name, value, unit, ending.clock]);
}

/** A row for each measured value, and one for a run without any. It comes in parts, being large. */
export function* runsToCsv(tally: SweepTally): Generator<string> {
  const names = Object.keys(tally.plan.variants[0]);
  let text = toCsv([[
    "seed",
    ...names,
    "outcome",
    "reason",
    "measurement",
    "value",
    "unit",
    "clock",
  ]]);
  for (const record of tally.records()) {
    text += toCsv(rowsOf(record, tally.plan));
    if (text.length < CHUNK_LENGTH) continue;
    yield text;
    text = "";
  }
  yield text;
}
