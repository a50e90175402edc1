import { UsageError } from "../../base/errors.ts";
import type { Plan, Runs } from "./plan.ts";
import {
  Catalogue,
  type Ending,
  type Label,
  type PackedRecords,
  type RunRecord,
} from "./records.ts";

const MAX_MEASUREMENT_NAMES = 1000;
const MAX_VALUES = 50_000_000;
const MAX_VALUES_OF_RUN = 100_000;

/** The recording of a run's newest game, as JSON. */
export type RunRecording = readonly [run: number, text: string];

/**
 * Holds a sweep's results in typed arrays. They arrive in any order and are read in the order of
 * the runs, which is why no figure depends on the number of jobs or shards.
 */
export class SweepTally {
  /** How many runs have a result, and how many of them did not pass. */
  size = 0;
  failures = 0;
  readonly #endings = new Catalogue<Ending>();
  readonly #labels = new Catalogue<Label>();
  readonly #names = new Set<string>();
  /** Three numbers a run: its ending's index plus 1, and where its values start and end. */
  readonly #slots: Uint32Array;
  #valueLabels: Uint16Array;
  #values: Float64Array;
  #valueCount = 0;
  readonly #recordings: RunRecording[][];

  /** It keeps the recordings of each variant's first `keptRecordings` runs that bring one. */
  constructor(readonly plan: Plan, readonly runs: Runs, readonly keptRecordings: number) {
    const count = runs.end - runs.start;
    this.#slots = new Uint32Array(count * 3);
    this.#valueLabels = new Uint16Array(count);
    this.#values = new Float64Array(this.#valueLabels.length);
    this.#recordings = plan.variants.map(() => []);
  }

  add({ endings, labels, rows }: PackedRecords, recordings: readonly RunRecording[] = []): void {
    const endingIndices = endings.map((ending) => this.#endings.indexOf(ending));
    const labelIndices = labels.map((label) => this.#indexOfLabel(label));
    for (const row of rows) {
      this.#makeRoom(row.length / 2 - 1);
      const slot = (row[0] - this.runs.start) * 3;
      this.#slots[slot] = endingIndices[row[1]] + 1;
      this.#slots[slot + 1] = this.#valueCount;
      for (let at = 2; at < row.length; at += 2) {
        this.#valueLabels[this.#valueCount] = labelIndices[row[at]];
        this.#values[this.#valueCount++] = row[at + 1];
      }
      this.#slots[slot + 2] = this.#valueCount;
      this.size++;
      if (endings[row[1]].outcome !== "passed") this.failures++;
    }
    for (const recording of recordings) {
      const kept = this.#recordings[recording[0] % this.plan.variants.length];
      kept.push(recording);
      kept.sort(([a], [b]) => a - b).splice(this.keptRecordings);
    }
  }

  /** Undefined for a run that has no result. */
  endingOf(run: number): Ending | undefined {
    const index = this.#slots[(run - this.runs.start) * 3];
    return index > 0 ? this.#endings.items[index - 1] : undefined;
  }

  /** The runs that have a result, in order: all, or those of one variant. */
  *records(variant?: number): Generator<RunRecord> {
    const step = variant === undefined ? 1 : this.plan.variants.length;
    for (let run = this.runs.start + (variant ?? 0); run < this.runs.end; run += step) {
      const ending = this.endingOf(run);
      if (!ending) continue;
      const slot = (run - this.runs.start) * 3;
      const values: [Label, number][] = [];
      for (let at = this.#slots[slot + 1]; at < this.#slots[slot + 2]; at++) {
        values.push([this.#labels.items[this.#valueLabels[at]], this.#values[at]]);
      }
      yield { run, ending, values };
    }
  }

  recordings(): RunRecording[] {
    return this.#recordings.flat();
  }

  #indexOfLabel(label: Label): number {
    if (this.#names.add(`${label.name}\0${label.unit}`).size > MAX_MEASUREMENT_NAMES) {
      throw new UsageError(
        `Cannot sweep over ${MAX_MEASUREMENT_NAMES} different measurements, such as ` +
          `"${label.name}"\nGive a measurement the same name for every seed.`,
      );
    }
    return this.#labels.indexOf(label);
  }

  /** Room for all runs at the rate so far, so that it seldom grows again. */
  #expectedValues(needed: number): number {
    const atThisRate = needed / (this.size + 1) * (this.runs.end - this.runs.start);
    return Math.ceil(Math.min(atThisRate * 1.1, needed * 4));
  }

  #makeRoom(extra: number): void {
    if (extra > MAX_VALUES_OF_RUN) {
      throw new UsageError(
        `Cannot keep over ${MAX_VALUES_OF_RUN} measured values of one run\nMeasure a total instead.`,
      );
    }
    const needed = this.#valueCount + extra;
    if (needed <= this.#values.length) return;
    if (needed > MAX_VALUES) {
      throw new UsageError(
        `Cannot keep over ${MAX_VALUES} measured values\nUse fewer seeds, or measure less in each.`,
      );
    }
    const [labels, values] = [this.#valueLabels, this.#values];
    this.#valueLabels = new Uint16Array(Math.min(this.#expectedValues(needed), MAX_VALUES));
    this.#valueLabels.set(labels);
    this.#values = new Float64Array(this.#valueLabels.length);
    this.#values.set(values);
  }
}
