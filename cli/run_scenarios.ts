import { Console } from "node:console";
import process from "node:process";
import type { Scenario } from "../runner/run_scenario.ts";
import { runInTurn, type TurnOptions } from "../runner/runs/run_in_turn.ts";
import { supervise } from "../runner/supervisor/supervise.ts";
import { restartCommand } from "./child_deno.ts";
import type { Reporting } from "./reporting.ts";
import { requireParamsUsed } from "./scenario_options.ts";

const stdout = console;

/** Keeps stdout for the JSON document alone: from now on, what a script prints goes to stderr. */
export function divertOutput(): void {
  Reflect.set(globalThis, "console", new Console(process.stderr));
}

/**
 * Runs scenarios one after another, prints their results, finishes the report and returns the exit
 * code. A caller that brings a `signal` has a watcher to serve, and gets no watchdog.
 */
export async function runAndPrint(
  scenarios: readonly Scenario[],
  { reporting, ...options }: TurnOptions & { reporting?: Reporting },
): Promise<number> {
  if (options.json) divertOutput();
  const { results, exitCode } = options.signal || options.watcher
    ? await runInTurn(scenarios, options)
    : await supervise(scenarios, options, restartCommand());
  if (options.json) stdout.log(JSON.stringify({ scenarios: results }, null, 2));
  requireParamsUsed(options.params, results);
  return await reporting?.finish({ scenarios: results, seed: options.seed }, exitCode) ?? exitCode;
}
