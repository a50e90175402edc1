import { Command } from "@commander-js/extra-typings";
import { loadScenarios } from "../../runner/scenario.ts";
import { dashboardOption, openDashboard } from "../dashboard.ts";
import { interruption } from "../interrupt.ts";
import { deviceOption, examples, jsonOption, seedOption } from "../options.ts";
import { runAndPrint } from "../run_scenarios.ts";

export const command = new Command("run")
  .description("run the scenarios of one or more scripts")
  .argument("<script...>")
  .addOption(seedOption).addOption(deviceOption).addOption(dashboardOption).addOption(jsonOption)
  .addHelpText("after", examples("run lamp.ts --seed 7 --dashboard"))
  .action(async (scripts, options) => {
    const scenarios = [];
    for (const script of scripts) scenarios.push(...await loadScenarios(script));
    const signal = interruption();
    const dashboard = options.dashboard ? await openDashboard() : undefined;
    Deno.exitCode = await runAndPrint(scenarios, {
      ...options,
      signal,
      watcher: dashboard,
      realTime: options.dashboard,
    });
    await dashboard?.linger(signal);
  });
