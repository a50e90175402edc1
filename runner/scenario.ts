import { pathToFileURL } from "node:url";
import { fileProblem, UsageError } from "../hw/errors.ts";
import type { Bench } from "./bench.ts";
import { formatScenario } from "./print/scenario_report.ts";
import { runScenario, type Scenario } from "./run_scenario.ts";

export const DEFAULT_SEED = 1;
export const DEFAULT_DEVICE = "uno";

let collected: Scenario[] | undefined;

/** Declares a scenario. `gridbench run` runs it; under `deno test` it is a test. */
export function scenario(name: string, body: (bench: Bench) => unknown): void {
  if (collected) {
    collected.push({ name, body });
    return;
  }
  Deno.test(name, async () => {
    const result = await runScenario({ name, body }, {
      seed: Number(Deno.env.get("GRIDBENCH_SEED") ?? DEFAULT_SEED),
      device: Deno.env.get("GRIDBENCH_DEVICE") ?? DEFAULT_DEVICE,
    });
    if (result.outcome !== "passed") throw new Error(formatScenario(result));
  });
}

/** Imports a script, and returns the scenarios that it declares. */
export async function loadScenarios(path: string): Promise<Scenario[]> {
  await Deno.stat(path).catch((error) => {
    throw new UsageError(`Cannot run ${path}: ${fileProblem(error)}`);
  });
  const scenarios: Scenario[] = collected = [];
  try {
    await import(pathToFileURL(path).href);
  } finally {
    collected = undefined;
  }
  if (scenarios.length === 0) {
    throw new UsageError(
      `Cannot run ${path}: it declares no scenario\nCall scenario("name", (bench) => { … }) in it.`,
    );
  }
  return scenarios;
}
