// Carries results from the processes of `deno test` to the command that started them.
import { toExactJson } from "../reports/exact_json.ts";
import type { ScenarioResult } from "../run_scenario.ts";

export function appendResult(path: string, result: ScenarioResult): void {
  Deno.writeTextFileSync(path, `${toExactJson(result, 0)}\n`, { append: true });
}

const NUMBERS = ["value", "min", "max", "near"];

/** Turns the "NaN" and "Infinity" of `toExactJson` back into numbers. */
export function reviveResult(result: ScenarioResult): ScenarioResult {
  const measurements = result.measurements.map((measurement) => {
    const numbers = Object.entries(measurement).filter(([key]) => NUMBERS.includes(key));
    return { ...measurement, ...Object.fromEntries(numbers.map(([key, is]) => [key, Number(is)])) };
  });
  return { ...result, measurements };
}

/** The results in the order of their files. Of two for one scenario, the later one holds. */
export function readResults(path: string): ScenarioResult[] {
  // What follows the last newline is nothing, or a line that was cut short.
  const lines = Deno.readTextFileSync(path).split("\n").slice(0, -1);
  const results = lines.map((line) => reviveResult(JSON.parse(line)));
  const newest = new Map(results.map((one) => [JSON.stringify([one.file, one.name]), one]));
  return [...newest.values()].sort((a, b) => (a.file ?? "").localeCompare(b.file ?? ""));
}
