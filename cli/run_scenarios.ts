import { EXIT_CODES } from "../runner/faults.ts";
import { formatScenario } from "../runner/print/scenario_report.ts";
import {
  type RunOptions,
  runScenario,
  type Scenario,
  type ScenarioResult,
} from "../runner/run_scenario.ts";
import { printJson } from "./options.ts";

function exitCodeOf({ outcome, error }: ScenarioResult): number {
  return EXIT_CODES[error?.fault ?? (outcome === "passed" ? "passed" : "check")];
}

/** Runs scenarios one after another, prints their results and returns the worst exit code. */
export async function runAndPrint(
  scenarios: Scenario[],
  options: RunOptions & { json?: boolean },
): Promise<number> {
  const results = [];
  // Stdout holds the JSON document alone, so a script's own output moves to stderr.
  const { log, info } = console;
  if (options.json) console.log = console.info = console.error;
  for (const scenario of scenarios) {
    if (options.signal?.aborted) break;
    const result = await runScenario(scenario, options);
    results.push(result);
    if (result.outcome === "error") console.error(formatScenario(result));
    else if (!options.json) log(formatScenario(result));
  }
  Object.assign(console, { log, info });
  if (options.json) printJson({ scenarios: results });
  return options.signal?.aborted ? EXIT_CODES.interrupted : Math.max(...results.map(exitCodeOf));
}
