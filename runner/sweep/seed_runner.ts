// Runs one seed after another inside a worker thread.
import { basename } from "node:path/posix";
import { plain } from "../../base/text.ts";
import type { Bench } from "../bench.ts";
import { messageOf } from "../faults.ts";
import { TimeoutError } from "../guard.ts";
import { runScenario, type Scenario, type ScenarioResult } from "../run_scenario.ts";
import { type Runs, seedOf, type Variant } from "./plan.ts";
import { type Batch, type Loss, STATE, timedOut, type WorkerSetup } from "./protocol.ts";
import { Packer, type RunRecord } from "./records.ts";
import type { RunRecording } from "./tally.ts";

/** Long enough that messages cost nothing, and short enough for the progress bar and Ctrl-C. */
const BATCH_MS = 50;
const MAX_REASON_LENGTH = 200;
const MAX_RECORDING_LENGTH = 8e6;

/** One line, the same on every machine, so that runs can be counted by it. */
function reasonOf({ error, measurements }: ScenarioResult): string {
  if (!error) {
    const missed = new Set(measurements.filter(({ passed }) => !passed).map(({ name }) => name));
    return `Outside its limits: ${[...missed].join(", ")}`.slice(0, MAX_REASON_LENGTH);
  }
  const message = error.message.slice(0, 10 * MAX_REASON_LENGTH).split("\n")
    .map((line) => line.replace(/\s+/g, " ").trim()).filter(Boolean).join(" | ").slice(
      0,
      MAX_REASON_LENGTH,
    );
  const place = /file:\S+?:\d+(?=:\d+\)?$)/.exec(error.at[0] ?? "")?.[0];
  return place ? `${message} (${decodeURIComponent(basename(place))})` : message;
}

function recordOf(run: number, result: ScenarioResult, variant: Variant): RunRecord {
  const { outcome, warnings, device, clock, error, measurements, params = {} } = result;
  const swept = Object.entries(params).filter(([name]) => Object.hasOwn(variant, name));
  return {
    run,
    ending: {
      outcome,
      ...outcome === "passed" ? {} : { fault: error?.fault ?? "check", reason: reasonOf(result) },
      warnings: [...new Set(warnings)],
      params: Object.fromEntries(swept),
      device,
      clock,
    },
    values: measurements.map(({ name, unit, better, passed, value }) => [
      { name, unit, better: better === "nearer" ? undefined : better, passed },
      value,
    ]),
  };
}

function recordingOf({ games }: Bench): string | undefined {
  try {
    const text = games.length > 0 ? JSON.stringify(games.at(-1)!.recording()) : undefined;
    return text && text.length <= MAX_RECORDING_LENGTH ? text : undefined;
  } catch {
    // The seed still reproduces a game that cannot be recorded.
    return undefined;
  }
}

export class SeedRunner {
  readonly #scenario: Scenario;
  readonly #setup: WorkerSetup;
  readonly #timeoutSeconds: number;
  readonly #timeoutMessage: string;
  /** For each variant, the earliest runs that this thread has recorded. */
  readonly #recorded: number[][];
  readonly #abandon = new AbortController();
  #hasWarned = false;

  constructor(scenario: Scenario, setup: WorkerSetup, timeoutSeconds: number) {
    this.#scenario = scenario;
    this.#setup = setup;
    this.#timeoutSeconds = timeoutSeconds;
    this.#timeoutMessage = new TimeoutError(timeoutSeconds).message;
    this.#recorded = setup.plan.variants.map(() => []);
  }

  /** Ends the run under way and closes what it opened. */
  abandon(): void {
    this.#abandon.abort();
  }

  async runBatch({ start, end }: Runs): Promise<Batch | Loss> {
    const { variants } = this.#setup.plan;
    const records = new Packer();
    const recordings: RunRecording[] = [];
    const due = performance.now() + BATCH_MS;
    for (let run = start; run < end && !this.#halted(); run++) {
      const variant = variants[run % variants.length];
      const { result, bench } = await this.#runOne(run, variant);
      if (this.#halted()) break;
      // How far it got depends on the machine, and it may have left shared state half changed.
      if (result.error?.message === this.#timeoutMessage) {
        return timedOut(run, this.#timeoutSeconds);
      }
      records.add(recordOf(run, result, variant));
      const text = result.outcome !== "passed" && this.#isEarlyFailure(run) && recordingOf(bench);
      if (text) recordings.push([run, text]);
      if (performance.now() >= due) break;
    }
    return { records: records.packed(), recordings };
  }

  async #runOne(run: number, params: Variant): Promise<{ result: ScenarioResult; bench: Bench }> {
    const { plan, device, state } = this.#setup;
    const seed = seedOf(plan, run);
    Atomics.store(state, STATE.run, run);
    let bench!: Bench;
    const begin = (_: string, begun: Bench) => {
      bench = begun;
      bench.events.on("link", () => Atomics.store(state, STATE.deviceOpen, 1));
    };
    const result = await runScenario(this.#scenario, {
      seed,
      device,
      params,
      signal: this.#abandon.signal,
      watcher: { begin, end() {} },
      guard: {
        timeoutSeconds: this.#timeoutSeconds,
        check: () => {
          if (this.#halted()) throw new Error("Interrupted");
        },
        // A closure would keep this run's bench in memory.
        onLateError: this.#warnOfLateError.bind(this, seed),
      },
    });
    Atomics.store(state, STATE.deviceOpen, 0);
    return { result, bench };
  }

  /** Whether such an error comes at all depends on timing, so it stays out of the results. */
  #warnOfLateError(seed: number, error: unknown): void {
    if (this.#hasWarned || this.#halted()) return;
    this.#hasWarned = true;
    console.error(`warning: seed ${seed} threw after its end: ${plain(messageOf(error))}`);
  }

  #halted(): boolean {
    return Atomics.load(this.#setup.state, STATE.halt) === 1;
  }

  /** The whole sweep's first failures are among each thread's first, so others need no recording. */
  #isEarlyFailure(run: number): boolean {
    const earliest = this.#recorded[run % this.#recorded.length];
    earliest.push(run);
    earliest.sort((a, b) => a - b).splice(this.#setup.recordings);
    return earliest.includes(run);
  }
}
