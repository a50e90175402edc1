import { Command, Option } from "@commander-js/extra-typings";
import { EXIT_CODES, UsageError } from "../../base/errors.ts";
import { plain } from "../../base/text.ts";
import { interruption } from "../../runner/interruption.ts";
import { isFolder } from "../../runner/reports/folders.ts";
import { exitCodeOf } from "../../runner/run_scenario.ts";
import { fontOption, hostOption, openDashboard, portOption } from "../dashboard.ts";
import { Playground } from "../demo/playground.ts";
import { deviceOption, examples, seedOption } from "../options.ts";

export const command = new Command("dashboard")
  .description("serve a playable game that is wired to the board, and the saved runs")
  .addOption(portOption).addOption(hostOption).addOption(fontOption)
  .addOption(seedOption).addOption(deviceOption)
  .option("--project <folder>", "whose saved runs to show (default: the current folder)")
  // It needs the config in web/fresh/, which `deno task fresh` gives it.
  .addOption(new Option("--fresh").hideHelp())
  .addHelpText("after", examples("dashboard", "dashboard --port 8000 --font tiles.png:16x16"))
  .action(async ({ fresh, ...options }) => {
    if (!isFolder(options.project ?? ".")) {
      throw new UsageError(`Cannot show the runs of ${options.project}: it is no folder`);
    }
    const signal = interruption();
    const playground = new Playground(options);
    const dashboard = await openDashboard({
      ...options,
      servedBy: fresh ? "fresh" : "builtin",
      interactive: true,
      tasks: playground,
    });
    const failed = await playground.run(dashboard, signal).finally(dashboard.close);
    if (failed) console.error(plain(failed.error!.message, { keepLines: true }));
    Deno.exitCode = failed ? exitCodeOf(failed) : EXIT_CODES.interrupted;
  });
