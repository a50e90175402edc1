// What a sweep remembers of a run, and the compact form in which workers and shards hand it over.
import type { Fault } from "../../base/errors.ts";
import type { ClockKind } from "../../hw/links/clock.ts";
import type { Params } from "../params.ts";
import type { ScenarioResult } from "../run_scenario.ts";

/** How a run ended. Most runs of a sweep share theirs with many others. */
export interface Ending {
  readonly outcome: ScenarioResult["outcome"];
  /** Whose fault it is and why, in one line, unless the run passed. */
  readonly fault?: Fault;
  readonly reason?: string;
  readonly warnings: readonly string[];
  /** The swept parameters that the run asked for, in the types of their defaults. */
  readonly params: Params;
  readonly device?: string;
  readonly clock?: ClockKind;
}

/** A measurement, apart from its value. */
export interface Label {
  readonly name: string;
  readonly unit: string;
  readonly better?: "higher" | "lower";
  readonly passed: boolean;
}

export interface RunRecord {
  readonly run: number;
  readonly ending: Ending;
  readonly values: readonly (readonly [Label, number])[];
}

export interface PackedRecords {
  readonly endings: readonly Ending[];
  readonly labels: readonly Label[];
  /** For each run: its number, its ending's index, then a label's index and a value in turn. */
  readonly rows: readonly (readonly number[])[];
}

/** Numbers items from 0, giving equal ones the same number. */
export class Catalogue<Item extends object> {
  readonly items: Item[] = [];
  readonly #byContent = new Map<string, number>();

  indexOf(item: Item): number {
    const content = JSON.stringify(item);
    let index = this.#byContent.get(content);
    if (index === undefined) this.#byContent.set(content, index = this.items.push(item) - 1);
    return index;
  }
}

/** Packs records as they come, so that each is garbage at once, and cheap to collect. */
export class Packer {
  readonly #endings = new Catalogue<Ending>();
  readonly #labels = new Catalogue<Label>();
  readonly #rows: number[][] = [];

  add({ run, ending, values }: RunRecord): void {
    const pairs = values.flatMap(([label, value]) => [this.#labels.indexOf(label), value]);
    this.#rows.push([run, this.#endings.indexOf(ending)].concat(pairs));
  }

  packed(): PackedRecords {
    return { endings: this.#endings.items, labels: this.#labels.items, rows: this.#rows };
  }
}

export function pack(records: Iterable<RunRecord>): PackedRecords {
  const packer = new Packer();
  for (const record of records) packer.add(record);
  return packer.packed();
}
