import type { ClockKind } from "../hw/links/clock.ts";
import { Bench, type BenchSettings } from "./bench.ts";
import { type Fault, faultOf, messageOf, scriptFrames } from "./faults.ts";
import type { Measurement } from "./measurement.ts";
import type { Params } from "./params.ts";

export interface Scenario {
  readonly name: string;
  readonly body: (bench: Bench) => unknown;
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
  readonly snapshot?: { readonly name: string; readonly expected: string; readonly actual: string };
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
  readonly error?: { readonly fault: Fault; readonly message: string; readonly at: string[] };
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
  /** Makes the result's `failure`. Without it none is made, and nothing is saved. */
  readonly explain?: (scenario: Scenario, bench: Bench, error: unknown) => Promise<Failure>;
}

/** Runs one scenario on a bench of its own. It never throws: the result tells what happened. */
export async function runScenario(
  { name, body }: Scenario,
  options: RunOptions,
): Promise<ScenarioResult> {
  const bench = new Bench(options);
  const warnings: string[] = [];
  bench.events.on("warning", (warning) => warnings.push(warning));
  options.watcher?.begin(name, bench);

  const errors: unknown[] = [];
  const abandoned = Promise.withResolvers<never>();
  const abandon = () => abandoned.reject(new Error("Interrupted"));
  options.signal?.addEventListener("abort", abandon);
  const finished = Promise.try(body, bench).then(() => bench.flush());
  await Promise.race([finished, abandoned.promise]).catch((error) => errors.push(error));
  options.signal?.removeEventListener("abort", abandon);
  await bench.close().catch((error) => errors.push(error));

  const { seed, measurements } = bench;
  const [error] = errors.map((error) => ({
    fault: faultOf(error),
    message: messageOf(error),
    at: scriptFrames(error),
  }));
  const missed = error !== undefined || measurements.some(({ passed }) => !passed);
  const outcome = error && error.fault !== "check" ? "error" : missed ? "failed" : "passed";
  const { openedDevice: device, clock, params } = bench;
  const result: ScenarioResult = {
    name,
    outcome,
    seed,
    device,
    clock,
    params,
    measurements,
    warnings,
    error,
  };
  options.watcher?.end(result);
  return result;
}
