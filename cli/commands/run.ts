import { Command } from "@commander-js/extra-typings";
import { ranInProject } from "../child_deno.ts";
import { dashboardOption, fontOption, hostOption, portOption } from "../dashboard.ts";
import { baudOption, deviceOption, examples, jsonOption, seedOption } from "../options.ts";
import { withReporting } from "../reporting.ts";
import { filterOption, setOption, timeoutOption, updateOption } from "../scenario_options.ts";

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
    // Loaded only now: a process that merely waits for another needs no game engine.
    const { runScripts } = await import("../run_scripts.ts");
    await runScripts(scripts, options);
  });
