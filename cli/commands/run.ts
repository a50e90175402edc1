import { resolve } from "node:path";
import { Command } from "@commander-js/extra-typings";
import { UsageError } from "../../base/errors.ts";
import { interruption } from "../../runner/interruption.ts";
import type { Scenario } from "../../runner/run_scenario.ts";
import { matcherFor } from "../../runner/runs/name_filter.ts";
import { loadScenarios } from "../../runner/scenario.ts";
import { ranInProject } from "../child_deno.ts";
import {
  dashboardOption,
  fontOption,
  hostOption,
  openDashboard,
  portOption,
} from "../dashboard.ts";
import { baudOption, deviceOption, examples, jsonOption, seedOption } from "../options.ts";
import { startReporting, withReporting } from "../reporting.ts";
import { divertOutput, runAndPrint } from "../run_scenarios.ts";
import { filterOption, setOption, timeoutOption, updateOption } from "../scenario_options.ts";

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

export const command = withReporting(
  new Command("run")
    .description("run the scenarios of one or more scripts")
    .argument("<script...>")
    .addOption(seedOption).addOption(deviceOption).addOption(baudOption).addOption(setOption)
    .addOption(filterOption)
    .addOption(timeoutOption).addOption(updateOption).addOption(dashboardOption)
    .addOption(portOption).addOption(hostOption).addOption(fontOption).addOption(jsonOption),
)
  .addHelpText(
    "after",
    examples("run lamp.ts --seed 7 --dashboard", "run hunger.ts --filter melon --set nutrition=30"),
  )
  .action(async (scripts, options) => {
    if (await ranInProject(scripts[0])) return;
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
  });
