// What `gridbench run` does, once it runs under the imports of the scripts' project.
import { resolve } from "node:path";
import { UsageError } from "../base/errors.ts";
import { interruption } from "../runner/interruption.ts";
import type { Scenario } from "../runner/run_scenario.ts";
import { matcherFor } from "../runner/runs/name_filter.ts";
import { loadScenarios } from "../runner/scenario.ts";
import type { command } from "./commands/run.ts";
import { openDashboard } from "./dashboard.ts";
import { startReporting } from "./reporting.ts";
import { divertOutput, runAndPrint } from "./run_scenarios.ts";

type RunFlags = ReturnType<typeof command.opts>;

async function chooseScenarios(scripts: string[], filter?: string): Promise<Scenario[]> {
  const matches = matcherFor(filter);
  const declared: Scenario[] = [];
  // A module is evaluated once, so a script that is named twice would seem empty the second time.
  for (const script of new Map(scripts.map((path) => [resolve(path), path])).values()) {
    declared.push(...await loadScenarios(script));
  }
  const chosen = declared.filter(({ name }) => matches(name));
  if (chosen.length > 0) return chosen;
  const names = declared.slice(0, 10).map(({ name }) => JSON.stringify(name)).join(", ");
  throw new UsageError(
    `Cannot find a scenario that matches ${filter}\nDeclared: ${names}${
      declared[10] ? ", …" : "."
    }`,
  );
}

/** Runs the scripts' scenarios, and sets the exit code. */
export async function runScripts(scripts: string[], options: RunFlags): Promise<void> {
  const { seed, device, baud, update, json, set: params, timeout: timeoutSeconds } = options;
  const { port, host, font } = options;
  const settings = { seed, device, baud, update, json, params, timeoutSeconds };
  const reporting = await startReporting("run", options);
  if (json) divertOutput();
  const scenarios = await chooseScenarios(scripts, options.filter);
  const watched = options.dashboard &&
    {
      signal: interruption(),
      watcher: await openDashboard({ port, host, font, json }),
      realTime: true,
    };
  Deno.exitCode = await runAndPrint(scenarios, { ...settings, ...watched, reporting });
  if (watched) await watched.watcher.linger(watched.signal);
}
