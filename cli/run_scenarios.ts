import { Console } from "node:console";
import process from "node:process";
import type { Scenario } from "../runner/run_scenario.ts";
import { runInTurn, type TurnOptions } from "../runner/testing/run_in_turn.ts";
import { printJson } from "./options.ts";

/** Stdout holds the JSON document alone, so what a script prints moves to stderr until disposal. */
export function divertOutput(wanted: boolean | undefined): Disposable {
  const before = globalThis.console;
  if (wanted) Reflect.set(globalThis, "console", new Console(process.stderr));
  return { [Symbol.dispose]: () => void (globalThis.console = before) };
}

/** Runs scenarios one after another, prints their results and returns the worst exit code. */
export async function runAndPrint(scenarios: Scenario[], options: TurnOptions): Promise<number> {
  const output = divertOutput(options.json);
  const { results, exitCode } = await runInTurn(scenarios, options).finally(output[Symbol.dispose]);
  if (options.json) printJson({ scenarios: results });
  return exitCode;
}
