import { Command, Option } from "@commander-js/extra-typings";
import { EXIT_CODES, UsageError } from "../../base/errors.ts";
import { plain } from "../../base/text.ts";
import { saveRecording } from "../../runner/files/game_files.ts";
import { openRules } from "../../runner/files/open_rules.ts";
import { interruption } from "../../runner/interruption.ts";
import { isFolder } from "../../runner/reports/folders.ts";
import { exitCodeOf } from "../../runner/run_scenario.ts";
import { fontOption, hostOption, openDashboard, portOption } from "../dashboard.ts";
import { Playground } from "../demo/playground.ts";
import { deviceOption, examples, seedOption } from "../options.ts";
import { namedRules, ranInProjectOf, rulesOption } from "../project_rules.ts";
import { checkOutputPath } from "../reporting.ts";

export const command = new Command("dashboard")
  .description("serve a playable game that is wired to the board, and the saved runs")
  .addOption(portOption).addOption(hostOption).addOption(fontOption)
  .addOption(seedOption).addOption(deviceOption).addOption(rulesOption)
  .option("--record <file>", "write the last game's recording, for `replay` and `test`")
  .option("--project <folder>", "whose saved runs to show (default: the current folder)")
  // It needs the config in web/fresh/, which `deno task fresh` gives it.
  .addOption(new Option("--fresh").hideHelp())
  .addHelpText(
    "after",
    examples(
      "dashboard",
      "dashboard --rules rules.ts",
      "dashboard --port 8000 --font tiles.png:16x16",
    ),
  )
  .action(async ({ fresh, rules, record, ...options }) => {
    if (!isFolder(options.project ?? ".")) {
      throw new UsageError(`Cannot show the runs of ${options.project}: it is no folder`);
    }
    const named = await namedRules(rules, options.project);
    if (await ranInProjectOf(named)) return;
    if (record !== undefined) checkOutputPath(record);
    const playground = new Playground(options, await openRules(named[0] ?? "cave"));
    const signal = interruption();
    const dashboard = await openDashboard({
      ...options,
      named,
      servedBy: fresh ? "fresh" : "builtin",
      interactive: true,
      tasks: playground,
    });
    const failed = await playground.run(dashboard, signal).finally(dashboard.close);
    if (record !== undefined && playground.game) saveRecording(record, playground.game);
    if (failed) console.error(plain(failed.error!.message, { keepLines: true }));
    Deno.exitCode = failed ? exitCodeOf(failed) : EXIT_CODES.interrupted;
  });
