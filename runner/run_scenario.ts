import { Bench, type BenchSettings } from "./bench.ts";
import { type Fault, faultOf, messageOf, scriptFrames } from "./faults.ts";
import type { Measurement } from "./measurement.ts";

export interface Scenario {
  readonly name: string;
  readonly body: (bench: Bench) => unknown;
}

export interface ScenarioResult {
  readonly name: string;
  /** "failed" is a missed check or limit; "error" means that the scenario could not finish. */
  readonly outcome: "passed" | "failed" | "error";
  readonly seed: number;
  readonly measurements: readonly Measurement[];
  readonly warnings: readonly string[];
  readonly error?: { readonly fault: Fault; readonly message: string; readonly at: string[] };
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
  const result: ScenarioResult = { name, outcome, seed, measurements, warnings, error };
  options.watcher?.end(result);
  return result;
}
