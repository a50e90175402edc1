// Shares a sweep's runs among jobs, and replaces a job whose thread is lost.
import { UsageError } from "../../base/errors.ts";
import { messageOf } from "../faults.ts";
import { Job } from "./job.ts";
import { type Runs, runsOf, type Shard } from "./plan.ts";
import type { Loaded, Loss, SweepSettings } from "./protocol.ts";
import { pack } from "./records.ts";
import { SweepTally } from "./tally.ts";

/** After this many seeds, a parameter that no run has asked for is taken for a mistake. */
const TRIAL_SEEDS = 100;

export interface SweepOptions extends SweepSettings {
  readonly jobs: number;
  readonly shard?: Shard;
  /** Ends the sweep early, with the results so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (tally: SweepTally) => void;
}

/** A sweep's results, with what it takes to run one of its seeds again. */
export interface Sweep {
  readonly script: string;
  readonly scenario: string;
  /** The `--filter` that picks it, where the script has others. */
  readonly filter?: string;
  readonly device: string;
  readonly tally: SweepTally;
  /** Why runs are missing, unless the cause is an interruption. */
  readonly problem?: string;
}

class Pool {
  loaded: Loaded | undefined;
  readonly tally: SweepTally;
  readonly #options: SweepOptions;
  readonly #failed = new AbortController();
  readonly #signal: AbortSignal;
  readonly #jobs: (Job | undefined)[];
  /** The runs that no job has taken, in order. */
  #waiting: Runs[] = [];

  constructor(options: SweepOptions, runs: Runs) {
    this.#options = options;
    this.tally = new SweepTally(options.plan, runs, options.recordings);
    this.#signal = AbortSignal.any([
      this.#failed.signal,
      ...options.signal ? [options.signal] : [],
    ]);
    this.#jobs = Array.from({ length: Math.min(options.jobs, runs.end - runs.start) });
  }

  /** Resolves when every job is idle. The first error stops them all, and is thrown then. */
  async run(runs: Runs): Promise<void> {
    this.#putBack(runs);
    const stopAll = (error: unknown) => this.#failed.abort(error);
    await Promise.all(this.#jobs.map((_, place) => this.#work(place).catch(stopAll)));
    this.#failed.signal.throwIfAborted();
  }

  close(): void {
    for (const job of this.#jobs) job?.close();
  }

  async #work(place: number): Promise<void> {
    let wanted = 1;
    while (this.#waiting.length > 0 && !this.#signal.aborted) {
      const job = this.#jobs[place];
      if (!job) {
        await this.#startJob(place);
        continue;
      }
      const runs = this.#take(wanted);
      const reply = await job.run(runs);
      if (!reply) return;
      if ("lostRun" in reply) {
        job.close();
        this.#jobs[place] = undefined;
        this.#recover(runs, reply);
      } else {
        const finished = reply.records.rows.length;
        this.tally.add(reply.records, reply.recordings);
        this.#putBack({ start: runs.start + finished, end: runs.end });
        wanted = Math.max(1, finished * 2);
      }
      this.#options.onProgress?.(this.tally);
    }
  }

  async #startJob(place: number): Promise<void> {
    const { script, filter, plan, device, timeoutSeconds, recordings } = this.#options;
    const settings = { script, filter, plan, device, timeoutSeconds, recordings };
    const job = this.#jobs[place] = new Job(settings, this.#signal);
    this.loaded = await job.load() ?? this.loaded;
  }

  /** Takes less toward the end, so that the jobs finish together. */
  #take(wanted: number): Runs {
    const left = this.#waiting.reduce((sum, { start, end }) => sum + end - start, 0);
    const { start, end } = this.#waiting.shift()!;
    const count = Math.min(wanted, end - start, Math.ceil(left / this.#jobs.length / 2));
    this.#putBack({ start: start + count, end });
    return { start, end: start + count };
  }

  #putBack(runs: Runs): void {
    if (runs.start >= runs.end) return;
    this.#waiting = [...this.#waiting, runs].sort((a, b) => a.start - b.start);
  }

  /** The runs before the lost one took their results with them, so they run again. */
  #recover({ start, end }: Runs, { lostRun: run, reason }: Loss): void {
    const ending = { outcome: "error", fault: "script", reason, warnings: [], params: {} } as const;
    this.tally.add(pack([{ run, ending, values: [] }]));
    this.#putBack({ start, end: run });
    this.#putBack({ start: run + 1, end });
  }
}

/** A misspelt name would otherwise give the same figures for every value. */
function checkParamsAreRead(tally: SweepTally): void {
  const endings = [...tally.records()].map(({ ending }) => ending);
  // A run that broke may not have got as far as asking.
  if (endings.every(({ outcome }) => outcome === "error")) return;
  const unread = Object.keys(tally.plan.variants[0])
    .find((name) => !endings.some(({ params }) => Object.hasOwn(params, name)));
  if (unread === undefined) return;
  throw new UsageError(
    `Cannot sweep "${unread}": the scenario does not ask for it\n` +
      `Check its spelling, or call bench.param("${unread}", default) at the scenario's start.`,
  );
}

/** Runs a scenario for every seed and variant. Once a run has a result, no fault loses it. */
export async function runSweep(options: SweepOptions): Promise<Sweep> {
  const { script, device, plan, signal } = options;
  const { start, end } = runsOf(plan, options.shard);
  const hasParams = Object.keys(plan.variants[0]).length > 0;
  const trialEnd = hasParams ? Math.min(end, start + TRIAL_SEEDS * plan.variants.length) : start;
  const pool = new Pool(options, { start, end });
  let problem: string | undefined;
  const keepResults = (error: unknown) => {
    if (pool.tally.size === 0) throw error;
    problem = messageOf(error);
  };
  try {
    await pool.run({ start, end: trialEnd }).catch(keepResults);
    if (!problem && !signal?.aborted) {
      checkParamsAreRead(pool.tally);
      await pool.run({ start: trialEnd, end }).catch(keepResults);
    }
  } finally {
    pool.close();
  }
  const { scenario = script, filter } = pool.loaded ?? {};
  return { script, scenario, filter, device, tally: pool.tally, problem };
}
