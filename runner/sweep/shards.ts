// A shard's file, and putting shards together again.
import { createHash } from "node:crypto";
import { UsageError } from "../../base/errors.ts";
import { readInputFile } from "../../hw/read_input_file.ts";
import { currentCommit, currentVersions, type Versions } from "../reports/provenance.ts";
import { formatSeeds, formatVariant, type Plan, runsOf, seedsOf, type Shard } from "./plan.ts";
import { pack, type PackedRecords } from "./records.ts";
import type { Sweep } from "./sweep.ts";
import { type RunRecording, SweepTally } from "./tally.ts";

export const SWEEP_FORMAT = "gridbench-sweep";
export const SWEEP_VERSION = 1;
export const MAX_SHARD_BYTES = 32e6;
const MAX_SCRIPT_BYTES = 64e6;

/** Which code a shard ran. */
export interface Origin {
  readonly scriptHash: string;
  readonly versions: Versions;
  readonly commit: string | null;
}

/** Every run of a shard, since percentiles and histograms cannot be merged from summaries. */
export interface ShardData extends Shard, Origin {
  readonly script: string;
  readonly scenario: string;
  readonly filter?: string;
  readonly device: string;
  /** Of the whole sweep. */
  readonly plan: Plan;
  readonly records: PackedRecords;
  readonly recordings: readonly RunRecording[];
}

export interface ShardFile {
  readonly path: string;
  readonly shard: ShardData;
}

/** A shard's file without its results. */
interface Heading {
  readonly path: string;
  readonly shard: Omit<ShardData, "records" | "recordings">;
}

export async function originOf(script: string): Promise<Origin> {
  // A checkout on Windows may differ in its line endings alone.
  const source = new TextDecoder().decode(await readInputFile(script, MAX_SCRIPT_BYTES))
    .replaceAll("\r\n", "\n");
  const scriptHash = createHash("sha256").update(source).digest("hex");
  return { scriptHash, versions: currentVersions(), commit: currentCommit() };
}

export function shardData(
  { script, scenario, filter, device, tally }: Sweep,
  shard: Shard,
  origin: Origin,
): ShardData {
  const results = { records: pack(tally.records()), recordings: tally.recordings() };
  return { ...shard, ...origin, script, scenario, filter, device, plan: tally.plan, ...results };
}

/** What all shards of one sweep agree on. */
function identityOf(shard: Heading["shard"]): Record<string, string | undefined> {
  return {
    "scenarios": `"${shard.scenario}"`,
    "seeds": formatSeeds(shard.plan.seeds),
    "--set values": shard.plan.variants.map(formatVariant).join(", ") || "none",
    "devices": shard.device,
    "versions of the script": shard.scriptHash.slice(0, 10),
    "gridbench versions": shard.versions.gridbench,
    // A machine without git cannot tell.
    "commits": shard.commit?.slice(0, 10),
  };
}

function checkSameSweep(files: readonly Heading[]): void {
  const firstSeen = new Map<string, { path: string; value: string }>();
  for (const { path, shard } of files) {
    for (const [what, value] of Object.entries(identityOf(shard))) {
      if (value === undefined) continue;
      const first = firstSeen.getOrInsert(what, { path, value });
      if (first.value === value) continue;
      throw new UsageError(
        `Cannot merge ${first.path} and ${path}: they come from different sweeps\n` +
          `Their ${what} differ: ${first.value.slice(0, 100)} against ${value.slice(0, 100)}.`,
      );
    }
  }
}

/** Returns the stretches of seeds that no shard was given. */
function findGaps(files: readonly Heading[], plan: Plan): string[] {
  const parts = files.map(({ path, shard }) => ({ path, ...runsOf(plan, shard) }))
    .sort((a, b) => a.start - b.start);
  const { end } = runsOf(plan);
  const gaps = [];
  let before = { path: "", end: 0 };
  for (const part of [...parts, { path: "", start: end, end }]) {
    if (part.start < before.end) {
      const both = seedsOf(plan, { start: part.start, end: Math.min(part.end, before.end) });
      throw new UsageError(
        `Cannot merge ${before.path} and ${part.path}: they overlap in seeds ${
          formatSeeds(both)
        }\n` +
          "Give each shard once, all from one split.",
      );
    }
    if (part.start > before.end) {
      gaps.push(formatSeeds(seedsOf(plan, { start: before.end, end: part.start })));
    }
    before = part;
  }
  return gaps;
}

function describeGaps(files: readonly Heading[], gaps: string[]): string[] {
  if (gaps.length === 0) return [];
  const { count } = files[0].shard;
  const given = new Set(files.map(({ shard }) => shard.index));
  const absent = [];
  if (files.every(({ shard }) => shard.count === count)) {
    for (let index = 1; index <= count && absent.length <= 10; index++) {
      if (!given.has(index)) absent.push(absent.length < 10 ? `${index}/${count}` : "…");
    }
  }
  const shards = absent.length > 0 ? ` (shard ${absent.join(", ")})` : "";
  return [`seeds ${gaps.join(", ")} are missing${shards}`];
}

function describeCutShort({ path, shard }: ShardFile): string[] {
  const { start, end } = runsOf(shard.plan, shard);
  const done = shard.records.rows.length;
  return done < end - start ? [`${path} stopped after ${done} of its ${end - start} runs`] : [];
}

/**
 * Gives what one sweep over all the seeds would have. Its `problem` tells what is missing. Each
 * file's rows are let go before the next is read.
 */
export async function mergeShards(
  files: AsyncIterable<ShardFile> | Iterable<ShardFile>,
  keptRecordings: number,
): Promise<Sweep> {
  const headings: Heading[] = [];
  const cutShort = [];
  let tally: SweepTally | undefined;
  for await (const file of files) {
    const { records, recordings, ...shard } = file.shard;
    headings.push({ path: file.path, shard });
    checkSameSweep(headings);
    tally ??= new SweepTally(shard.plan, runsOf(shard.plan), keptRecordings);
    tally.add(records, recordings);
    cutShort.push(...describeCutShort(file));
  }
  const { script, scenario, filter, device, plan } = headings[0].shard;
  const missing = [...describeGaps(headings, findGaps(headings, plan)), ...cutShort];
  const problem = missing.length > 0
    ? `Cannot complete the sweep: ${missing.join("; ")}\nRun those shards, then merge all again.`
    : undefined;
  return { script, scenario, filter, device, tally: tally!, problem };
}
