import type { Scenario } from "../run_scenario.ts";
import { runInTurn } from "../runs/run_in_turn.ts";
import { fromEnvironment } from "../runs/settings.ts";
import { Watchdog } from "./watchdog.ts";

/** Runs the scenarios of a script that was started by plain `deno run`, and ends the process. */
export async function runDirectly(scenarios: readonly Scenario[]): Promise<never> {
  const watchdog = new Watchdog();
  const { signal, watch: onWaiting, check } = watchdog;
  const watcher = { begin() {}, end: () => watchdog.rest() };
  const options = { ...fromEnvironment(), signal, onWaiting, check, watcher };
  Deno.exit((await runInTurn(scenarios, options)).exitCode);
}
