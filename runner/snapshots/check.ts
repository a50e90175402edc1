import { UsageError } from "../../base/errors.ts";
import type { Failure } from "../run_scenario.ts";
import { renderSnapshot, type SnapshotOptions, type SnapshotSubject } from "./render.ts";
import {
  readSnapshots,
  snapshotPathOf,
  type Snapshots,
  titleOf,
  writeSnapshots,
} from "./snapshot_file.ts";

/** "store" keeps a snapshot that is new; "strict" fails on it; "update" also replaces old ones. */
export type SnapshotMode = "store" | "strict" | "update";

export class SnapshotError extends Error {
  override readonly name = "AssertionError";
  constructor(message: string, readonly snapshot?: Failure["snapshot"]) {
    super(message);
  }
}

/** Checks one scenario's snapshots against its script's file. */
export class SnapshotCheck {
  /** What was written, to tell the user. */
  readonly notes: string[] = [];
  /** The names that the scenario has used. */
  readonly taken = new Set<string>();
  readonly #path: string;
  #stored: Snapshots | undefined;

  constructor(script: string, readonly scenario: string, readonly mode: SnapshotMode) {
    this.#path = snapshotPathOf(script);
  }

  check(name: string, subject: SnapshotSubject, options?: SnapshotOptions): void {
    this.#claim(name);
    const title = titleOf(this.scenario, name);
    const stored = this.#stored ??= readSnapshots(this.#path);
    const expected = stored.get(title);
    const actual = renderSnapshot(subject, options, expected);
    if (actual === expected) return;
    if (expected !== undefined && this.mode !== "update") {
      throw new SnapshotError(
        `The snapshot "${name}" differs from the one in ${this.#path}\n` +
          "If the change is right, run again with --update.",
        { name, expected, actual },
      );
    }
    if (this.mode === "strict") {
      throw new SnapshotError(
        `The snapshot "${name}" is missing from ${this.#path}, and CI is set\n` +
          "Run with --update, and commit that file.",
      );
    }
    writeSnapshots(this.#path, stored.set(title, actual));
    const done = expected === undefined ? "Stored the new" : "Updated the";
    this.notes.push(`${done} snapshot "${name}" in ${this.#path}`);
  }

  #claim(name: string): void {
    if (typeof name !== "string" || name === "") {
      throw new UsageError(
        `Cannot take a snapshot without a name\nWrite it like bench.snapshot("the end", game).`,
      );
    }
    if (this.taken.has(name)) {
      throw new UsageError(`Cannot take the snapshot "${name}" twice\nGive each its own name.`);
    }
    this.taken.add(name);
  }
}
