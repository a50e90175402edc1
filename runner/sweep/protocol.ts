// What a job and its worker thread tell each other.
import type { Plan, Runs } from "./plan.ts";
import type { PackedRecords } from "./records.ts";
import type { RunRecording } from "./tally.ts";

export interface SweepSettings {
  readonly script: string;
  /** Picks one of the script's scenarios, where it has several. */
  readonly filter?: string;
  readonly plan: Plan;
  readonly device: string;
  /** For one run, on the wall clock, unless the scenario names its own; 0 is no limit. */
  readonly timeoutSeconds?: number;
  /** How many failed runs of each variant to record. */
  readonly recordings: number;
}

export interface WorkerSetup extends SweepSettings {
  /** Shared memory, since a thread that hangs neither sends nor receives messages. */
  readonly state: Int32Array;
}

/** The places in `state`. */
export const STATE = {
  /** The run under way. */
  run: 0,
  /** 1 while that run has a device open, and so needs time to leave its outputs safe. */
  deviceOpen: 1,
  /** 1 once the job wants the thread to stop. */
  halt: 2,
} as const;

/** Past it the thread alone is lost; without a limit, the whole process would be. */
export const HEAP_MB = 1024;
export const OUT_OF_MEMORY = `Ran out of memory (${HEAP_MB} MB)`;

export type Request = Runs | "halt";

/** The scenario that a thread has loaded. */
export interface Loaded {
  readonly scenario: string;
  /** The `--filter` that picks it, where the script has others. */
  readonly filter?: string;
  readonly timeoutSeconds: number;
}

/** The first reply of a thread. */
export type Greeting = Loaded | { readonly problem: string };

/** A run after which its thread is of no more use. */
export interface Loss {
  readonly lostRun: number;
  readonly reason: string;
}

export function timedOut(lostRun: number, seconds: number): Loss {
  return { lostRun, reason: `Did not finish in ${seconds} s (--timeout)` };
}

/** The results of the first few requested runs, or of all. */
export interface Batch {
  readonly records: PackedRecords;
  readonly recordings: readonly RunRecording[];
}
