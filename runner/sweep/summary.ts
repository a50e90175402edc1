// Turns a sweep's runs into its figures. Nothing here depends on time, jobs or shards.
import type { Fault } from "../../base/errors.ts";
import type { ClockKind } from "../../hw/links/clock.ts";
import type { Params } from "../params.ts";
import { seedOf, type Seeds, seedsOf } from "./plan.ts";
import type { Ending, Label } from "./records.ts";
import {
  type Distribution,
  distributionOf,
  type Interval,
  mcNemarP,
  wilsonInterval,
} from "./statistics.ts";
import type { Sweep } from "./sweep.ts";
import type { SweepTally } from "./tally.ts";

const LISTED_CAUSES = 20;
/** Most measurements come once a run, but each of many rare ones must not claim that much. */
const MAX_FIRST_CAPACITY = 2 ** 17;

export interface MeasurementSummary extends Distribution {
  readonly name: string;
  readonly unit: string;
  readonly better?: "higher" | "lower";
  /** The finite values, which the distribution describes. */
  readonly count: number;
  readonly notFinite: number;
  readonly outsideLimits: number;
  /** The first seeds that gave the extremes. */
  readonly minSeed?: number;
  readonly maxSeed?: number;
}

/** A reason to fail, or a warning, and how many runs gave it. */
export interface Cause {
  readonly message: string;
  readonly runs: number;
  readonly firstSeed: number;
}

export interface Totals {
  readonly runs: number;
  readonly passed: number;
  readonly failed: number;
  /** Runs that could not finish. */
  readonly errors: number;
  readonly passRate: number;
  /** Those that failed or could not finish, in order. */
  readonly failedSeeds: readonly number[];
  readonly measurements: readonly MeasurementSummary[];
}

export interface FailedRun {
  readonly seed: number;
  readonly reason: string;
  /** A command line. */
  readonly reproduce: string;
  /** A file name in `.gridbench/recordings/`. */
  readonly recording?: string;
}

export interface VariantSummary extends Totals {
  readonly params: Params;
  /** Of the pass rate, at 95%. */
  readonly confidenceInterval: Interval;
  /** Seeds that pass only here, and only in the first variant; and how likely that is by chance. */
  readonly againstFirst?: { readonly gained: number; readonly lost: number; readonly p: number };
  /** Of the runs that could not finish. */
  readonly faults: readonly Fault[];
  /** The commonest first. */
  readonly reasons: readonly Cause[];
  readonly warnings: readonly Cause[];
  readonly firstFailures: readonly FailedRun[];
}

/** Its own totals pool all variants. */
export interface SweepSummary extends Totals {
  readonly scenario: string;
  readonly seeds: Seeds;
  readonly device: string | null;
  readonly clock: ClockKind | null;
  readonly plannedRuns: number;
  /** Null for several variants: their runs share seeds, and so are not independent. */
  readonly confidenceInterval: Interval | null;
  readonly variants: readonly VariantSummary[];
}

/** Gathers one measurement's values. */
class Column {
  count = 0;
  notFinite = 0;
  outsideLimits = 0;
  #values: Float64Array<ArrayBuffer>;
  #least = { value: Infinity, seed: undefined as number | undefined };
  #most = { value: -Infinity, seed: undefined as number | undefined };

  constructor(readonly label: Label, expected: number) {
    this.#values = new Float64Array(Math.min(expected, MAX_FIRST_CAPACITY));
  }

  add(value: number, passed: boolean, seed: number): void {
    if (!passed) this.outsideLimits++;
    if (!Number.isFinite(value)) return void this.notFinite++;
    if (this.count === this.#values.length) {
      this.#values = new Float64Array(this.#values.buffer.transfer(this.count * 16));
    }
    this.#values[this.count++] = value;
    if (value < this.#least.value) this.#least = { value, seed };
    if (value > this.#most.value) this.#most = { value, seed };
  }

  summary(): MeasurementSummary {
    const { label: { name, unit, better }, count, notFinite, outsideLimits } = this;
    const extremes = { minSeed: this.#least.seed, maxSeed: this.#most.seed };
    const distribution = distributionOf(this.#values.subarray(0, count));
    return { name, unit, better, count, notFinite, outsideLimits, ...extremes, ...distribution };
  }
}

function totalsOf(tally: SweepTally, variant?: number): Totals {
  const counts = { passed: 0, failed: 0, error: 0 };
  const failedSeeds: number[] = [];
  const columns = new Map<string, Column>();
  const columnsByLabel = new Map<Label, Column>();
  const columnFor = (label: Label) =>
    columns.getOrInsertComputed(
      `${label.name}\0${label.unit}`,
      () => new Column(label, tally.size),
    );
  for (const { run, ending, values } of tally.records(variant)) {
    const seed = seedOf(tally.plan, run);
    counts[ending.outcome]++;
    if (ending.outcome !== "passed" && failedSeeds.at(-1) !== seed) failedSeeds.push(seed);
    for (const [label, value] of values) {
      columnsByLabel.getOrInsertComputed(label, columnFor).add(value, label.passed, seed);
    }
  }
  const { passed, failed, error: errors } = counts;
  const runs = passed + failed + errors;
  const measurements = [...columns.values()].map((column) => column.summary());
  return { runs, passed, failed, errors, passRate: passed / runs, failedSeeds, measurements };
}

type Occurrences = Map<Ending, { runs: number; firstSeed: number }>;

/** Each distinct ending, in the order of its first run. */
function endingsOf(tally: SweepTally, variant?: number): Occurrences {
  const endings: Occurrences = new Map();
  for (const { run, ending } of tally.records(variant)) {
    endings.getOrInsert(ending, { runs: 0, firstSeed: seedOf(tally.plan, run) }).runs++;
  }
  return endings;
}

function causesOf(
  endings: Occurrences,
  messagesOf: (ending: Ending) => readonly string[],
): Cause[] {
  const causes = new Map<string, { message: string; runs: number; firstSeed: number }>();
  for (const [ending, { runs, firstSeed }] of endings) {
    for (const message of messagesOf(ending)) {
      causes.getOrInsert(message, { message, runs: 0, firstSeed }).runs += runs;
    }
  }
  return [...causes.values()].sort((a, b) => b.runs - a.runs).slice(0, LISTED_CAUSES);
}

function againstFirst(tally: SweepTally, variant: number): VariantSummary["againstFirst"] {
  let [gained, lost] = [0, 0];
  for (const { run, ending } of tally.records(variant)) {
    const first = tally.endingOf(run - variant);
    if (!first || (first.outcome === "passed") === (ending.outcome === "passed")) continue;
    if (ending.outcome === "passed") gained++;
    else lost++;
  }
  return { gained, lost, p: mcNemarP(gained, lost) };
}

/** Tells more about a failed run, and may save its recording. */
export type Explain = (run: number) => Pick<FailedRun, "reproduce" | "recording">;

function firstFailures(tally: SweepTally, variant: number, explain: Explain): FailedRun[] {
  return tally.records(variant).filter(({ ending }) => ending.outcome !== "passed")
    .take(Math.max(1, tally.keptRecordings))
    .map(({ run, ending: { reason = "" } }) => ({
      seed: seedOf(tally.plan, run),
      reason,
      ...explain(run),
    })).toArray();
}

function summariseVariant(tally: SweepTally, variant: number, explain: Explain): VariantSummary {
  const totals = totalsOf(tally, variant);
  const occurrences = endingsOf(tally, variant);
  const endings = [...occurrences.keys()];
  const errors = endings.filter(({ outcome }) => outcome === "error");
  return {
    params: endings.reduce<Params>(
      (known, { params }) => ({ ...known, ...params }),
      tally.plan.variants[variant],
    ),
    ...totals,
    confidenceInterval: wilsonInterval(totals.passed, totals.runs),
    againstFirst: variant > 0 ? againstFirst(tally, variant) : undefined,
    faults: [...new Set(errors.map(({ fault = "script" }) => fault))],
    reasons: causesOf(occurrences, ({ reason }) => reason === undefined ? [] : [reason]),
    warnings: causesOf(occurrences, ({ warnings }) => warnings),
    firstFailures: firstFailures(tally, variant, explain),
  };
}

export function summarise({ scenario, tally }: Sweep, explain: Explain): SweepSummary {
  const variants = tally.plan.variants.map((_, index) => summariseVariant(tally, index, explain));
  const alone = variants.length === 1 ? variants[0] : undefined;
  const { runs, passed, failed, errors, passRate, failedSeeds, measurements } = alone ??
    totalsOf(tally);
  const opened = [...endingsOf(tally).keys()].filter(({ device }) => device !== undefined);
  // As in a report, one emulated run keeps the whole from passing for real.
  const { device = null, clock = null } = opened.find(({ clock }) => clock === "emulated") ??
    opened[0] ?? {};
  return {
    scenario,
    seeds: seedsOf(tally.plan, tally.runs),
    device,
    clock,
    plannedRuns: tally.runs.end - tally.runs.start,
    runs,
    passed,
    failed,
    errors,
    passRate,
    confidenceInterval: alone?.confidenceInterval ?? null,
    failedSeeds,
    measurements,
    variants,
  };
}
