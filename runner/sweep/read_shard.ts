// Reading and checking a shard's file. It loads valibot, so import it only to merge.
import * as v from "valibot";
import { UsageError } from "../../base/errors.ts";
import { type DocumentKind, exactNumber, readDocument } from "../reports/document.ts";
import { clock, fault, outcome, params, versions } from "../reports/schema.ts";
import { MAX_VARIANTS, runsOf } from "./plan.ts";
import {
  MAX_SHARD_BYTES,
  type ShardData,
  type ShardFile,
  SWEEP_FORMAT,
  SWEEP_VERSION,
} from "./shards.ts";

const whole = v.pipe(v.number(), v.safeInteger());

const ending = v.object({
  outcome,
  fault: v.optional(fault),
  reason: v.optional(v.string()),
  warnings: v.array(v.string()),
  params,
  device: v.optional(v.string()),
  clock: v.optional(clock),
});

const label = v.object({
  name: v.string(),
  unit: v.string(),
  better: v.optional(v.picklist(["higher", "lower"])),
  passed: v.boolean(),
});

/** Checks and converts in place, since a schema would copy each of millions of rows. */
function areRows(rows: unknown): boolean {
  return Array.isArray(rows) && rows.every((row) =>
    Array.isArray(row) && row.every((cell, at) => {
      if (typeof cell === "number") return true;
      if (!v.is(exactNumber, cell)) return false;
      row[at] = Number(cell);
      return true;
    })
  );
}

const plan = v.object({
  seeds: v.object({ first: whole, last: whole }),
  variants: v.pipe(
    v.array(v.record(v.string(), v.string())),
    v.nonEmpty(),
    v.maxLength(MAX_VARIANTS),
  ),
});

/** Whether the runs ascend within the shard's own, and refer only to what it lists. */
function isConsistent(shard: ShardData): boolean {
  if (shard.index < 1 || shard.index > shard.count) return false;
  const { start, end } = runsOf(shard.plan, shard);
  const { endings, labels, rows } = shard.records;
  const isOwn = (run: number) => Number.isInteger(run) && run >= start && run < end;
  const isSound = (row: readonly number[], place: number) =>
    row.length % 2 === 0 && isOwn(row[0]) && (place === 0 || row[0] > rows[place - 1][0]) &&
    row[1] in endings && row.every((index, at) => at === 0 || at % 2 === 1 || index in labels);
  return rows.every(isSound) && shard.recordings.every(([run]) => isOwn(run));
}

const shard = v.object({
  index: whole,
  count: whole,
  scriptHash: v.string(),
  versions,
  commit: v.nullable(v.string()),
  script: v.string(),
  scenario: v.string(),
  filter: v.optional(v.string()),
  device: v.string(),
  plan,
  records: v.object({
    endings: v.array(ending),
    labels: v.array(label),
    rows: v.custom<number[][]>(areRows, "Expected rows of numbers"),
  }),
  recordings: v.array(v.tuple([whole, v.string()])),
});

export const SWEEP: DocumentKind<{ shard?: ShardData }> = {
  noun: "sweep result",
  format: SWEEP_FORMAT,
  version: SWEEP_VERSION,
  limitBytes: MAX_SHARD_BYTES,
  origin: "Write each shard with --shard I/N --out FILE.",
  schema: v.object({
    version: v.literal(SWEEP_VERSION),
    shard: v.optional(
      v.pipe(shard, v.check((data) => isConsistent(data), "its runs do not fit its seeds")),
    ),
  }),
};

export async function readShard(path: string): Promise<ShardFile> {
  const { shard } = await readDocument(path, SWEEP);
  if (shard) return { path, shard };
  throw new UsageError(`Cannot merge ${path}: it is a whole sweep, not a shard\n${SWEEP.origin}`);
}
