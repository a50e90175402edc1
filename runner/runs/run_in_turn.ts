import { EXIT_CODES } from "../../base/errors.ts";
import { exitCodeOf, type Scenario, type ScenarioResult } from "../run_scenario.ts";
import { type CheckedOptions, runChecked } from "./run_checked.ts";
import { formatScenario, formatSummary } from "./scenario_report.ts";

export interface TurnOptions extends CheckedOptions {
  /** Keeps stdout free for a JSON document: only errors are printed, and a script's own output. */
  readonly json?: boolean;
  /** The results so far, one for each of the first scenarios. The rest are added to it. */
  readonly results?: ScenarioResult[];
  /** Hears of each result, and again of one that a late error has changed. */
  readonly onResult?: (result: ScenarioResult, index: number) => void;
}

export function printResult(result: ScenarioResult, json = false): void {
  if (result.outcome === "error") console.error(formatScenario(result));
  else if (!json) console.log(formatScenario(result));
}

/** Runs scenarios one after another and prints each. The exit code is the worst one's. */
export async function runInTurn(
  scenarios: readonly Scenario[],
  options: TurnOptions,
): Promise<{ results: ScenarioResult[]; exitCode: number }> {
  const { json, signal, results = [] } = options;
  while (results.length < scenarios.length && !signal?.aborted) {
    const index = results.length;
    const settle = (result: ScenarioResult) => {
      printResult(results[index] = result, json);
      options.onResult?.(result, index);
    };
    settle(await runChecked(scenarios[index], { ...options, onLateFailure: settle }));
  }
  if (!json && scenarios.length > 1) console.log(`\n${formatSummary(results, scenarios.length)}`);
  const exitCode = signal?.aborted
    ? EXIT_CODES.interrupted
    : results.reduce((worst, result) => Math.max(worst, exitCodeOf(result)), 0);
  return { results, exitCode };
}
