import { EXIT_CODES, type Fault, faultOf } from "../base/errors.ts";
import { unpainted } from "../base/text.ts";
import type { ClockKind } from "../hw/links/clock.ts";
import { Bench, type BenchSettings } from "./bench.ts";
import { messageOf, scriptFrames } from "./faults.ts";
import type { Guard, GuardOptions } from "./guard.ts";
import type { Measurement } from "./measurement.ts";
import type { Params } from "./params.ts";
import type { SeedResults, Waveform } from "./reports/pictures.ts";
import type { FirmwareFailure } from "./runs/firmware_failure.ts";

export interface Scenario {
  readonly name: string;
  readonly body: (bench: Bench) => unknown;
  /** The script that declares it, relative to the current folder. */
  readonly file?: string;
  /** The names of all that script's scenarios. */
  readonly siblings?: readonly string[];
  /** The command that runs it alone, where that is not `run` on its file. */
  readonly reproduce?: string;
  /** Its own limit, in place of the run's; 0 is none. */
  readonly timeoutSeconds?: number;
}

/** What helps to understand a scenario that did not pass, and to run it again. */
export interface Failure {
  /** The last messages of the newest game. */
  readonly messages: readonly string[];
  readonly screen?: string;
  /** A command line. */
  readonly reproduce: string;
  /** A file name in `.gridbench/recordings/`. */
  readonly recording?: string;
  /** For each firmware that the scenario opened, its serial lines and its pins. */
  readonly firmware?: readonly FirmwareFailure[];
  readonly snapshot?: { readonly name: string; readonly expected: string; readonly actual: string };
}

/** A run of a link or USB benchmark, in series of bounded length. Times are in seconds. */
export interface Series {
  /** The settings that a sweep varies, such as `baud` and `packet`. */
  readonly settings: Readonly<Record<string, number>>;
  /** The rate over time. */
  readonly intervals: readonly { start: number; end: number; bytesPerSecond: number }[];
  /** How many round trips took how long. */
  readonly histogram?: readonly { from: number; to: number; count: number }[];
}

export interface ScenarioResult {
  readonly name: string;
  /** "failed" is a missed check or limit; "error" means that the scenario could not finish. */
  readonly outcome: "passed" | "failed" | "error";
  readonly seed: number;
  /** The script that declares it, relative to the current folder. */
  readonly file?: string;
  /** The device that it opened last, and that device's clock; absent where it opened none. */
  readonly device?: string;
  readonly clock?: ClockKind;
  /** The parameters that it asked for, with the values that it got. */
  readonly params?: Params;
  /** How long it took on the wall clock. */
  readonly seconds?: number;
  readonly measurements: readonly Measurement[];
  readonly warnings: readonly string[];
  /** What a benchmark keeps for drawing its run. */
  readonly series?: Series;
  /** What `pwm` keeps for drawing its line. */
  readonly waveform?: Waveform;
  /** What `sweep` keeps for drawing a variant. */
  readonly seeds?: SeedResults;
  readonly error?: { readonly fault: Fault; readonly message: string; readonly at: string[] };
  /** The script's line of each measurement that missed its limits. */
  readonly missedAt?: readonly string[];
  readonly failure?: Failure;
}

/** Follows scenarios as they run. The dashboard is one. */
export interface Watcher {
  /** Called before the scenario's first line. */
  begin(name: string, bench: Bench): void;
  end(result: ScenarioResult): void;
}

export interface RunOptions extends BenchSettings {
  readonly watcher?: Watcher;
  /** Abandons the scenario and closes what it opened. */
  readonly signal?: AbortSignal;
  /** Without it there is no timeout, and a stray error is the process's own. */
  readonly guard?: GuardOptions;
  /** Makes the result's `failure`. Without it none is made, and nothing is saved. */
  readonly explain?: (bench: Bench, error: unknown) => Promise<Failure>;
}

export function describeError(error: unknown): NonNullable<ScenarioResult["error"]> {
  // A matcher pads its diff with blank lines.
  const message = unpainted(messageOf(error)).replace(/\n{3,}/g, "\n").trimEnd();
  return { fault: faultOf(error), message, at: scriptFrames(error) };
}

export function exitCodeOf({ outcome, error }: ScenarioResult): number {
  return EXIT_CODES[error?.fault ?? (outcome === "passed" ? "passed" : "check")];
}

/** Runs the body and then the clean-up, and returns the errors of both in their order. */
async function perform(scenario: Scenario, bench: Bench, options: RunOptions): Promise<unknown[]> {
  const errors: unknown[] = [];
  const stopped = Promise.withResolvers<void>();
  const stop = (error: unknown) => {
    errors.push(error);
    stopped.resolve();
  };
  let guard: Guard | undefined;
  if (options.guard) guard = new (await import("./guard.ts")).Guard(bench, options.guard, stop);

  const interrupt = () => stop(new Error("Interrupted"));
  options.signal?.addEventListener("abort", interrupt);
  let abandoned = false;
  (guard?.run(scenario.body) ?? Promise.try(scenario.body, bench))
    .then(() => abandoned ? undefined : bench.flush())
    .then(() => stopped.resolve(), (error) => abandoned || stop(error));
  await stopped.promise;
  abandoned = true;
  options.signal?.removeEventListener("abort", interrupt);

  guard?.closing();
  await bench.close().catch((error) => errors.push(error));
  await guard?.end();
  return errors;
}

/** Runs one scenario on a bench of its own. It never throws: the result tells what happened. */
export async function runScenario(
  scenario: Scenario,
  options: RunOptions,
): Promise<ScenarioResult> {
  const bench = new Bench(options);
  const warnings: string[] = [];
  bench.events.on("warning", (warning) => warnings.push(warning));
  const missedAt: string[] = [];
  if (options.explain) {
    bench.events.on("measurement", ({ passed }) => {
      if (!passed) missedAt.push(...scriptFrames(new Error()).slice(0, 1));
    });
  }
  options.watcher?.begin(scenario.name, bench);
  const start = performance.now();
  const errors = await perform(scenario, bench, options);

  // A check that failed because the device had gone says nothing about the script.
  const cause = errors.find((error) => faultOf(error) === "device") ?? errors[0];
  const error = errors.length > 0 ? describeError(cause) : undefined;
  const { seed, openedDevice: device, clock, params, measurements } = bench;
  const missed = error !== undefined || measurements.some(({ passed }) => !passed);
  const outcome = error && error.fault !== "check" ? "error" : missed ? "failed" : "passed";
  const { name, file } = scenario;
  const result: ScenarioResult = {
    name,
    outcome,
    seed,
    file,
    device,
    clock,
    params,
    // A sweep's results must not differ from one run to the next.
    ...options.guard && { seconds: (performance.now() - start) / 1000 },
    measurements,
    warnings,
    error,
    ...missedAt.length > 0 && { missedAt: [...new Set(missedAt)] },
    failure: missed && !options.signal?.aborted ? await options.explain?.(bench, cause) : undefined,
  };
  options.watcher?.end(result);
  return result;
}
