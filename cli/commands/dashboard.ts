import { Command, Option } from "@commander-js/extra-typings";
import { EXIT_CODES, UsageError } from "../../base/errors.ts";
import { plain } from "../../base/text.ts";
import { saveRecording } from "../../runner/files/game_files.ts";
import { openRules } from "../../runner/files/open_rules.ts";
import { interruption } from "../../runner/interruption.ts";
import { isFolder } from "../../runner/reports/folders.ts";
import { exitCodeOf } from "../../runner/run_scenario.ts";
import { fontOption, hostOption, openDashboard, portOption } from "../dashboard.ts";
import { FirmwareStand, ownFirmwareOf } from "../demo/firmware_stand.ts";
import { Playground } from "../demo/playground.ts";
import { deviceOption, examples, seedOption } from "../options.ts";
import { namedRules, ranInProjectOf, rulesOption } from "../project_rules.ts";
import { checkOutputPath } from "../reporting.ts";

export const command = new Command("dashboard")
  .description("serve a playable game or your own firmware, and the saved runs")
  .addOption(portOption).addOption(hostOption).addOption(fontOption)
  .addOption(seedOption).addOption(deviceOption).addOption(rulesOption)
  .option("--record <file>", "write the last game's recording, for `replay` and `test`")
  .addOption(
    new Option("--ssd1306 <height>", "with --device uno:FILE, put this display at I²C address 0x3c")
      .choices(["32", "64"]),
  )
  .option("--project <folder>", "whose saved runs to show (default: the current folder)")
  // It needs the config in web/fresh/, which `deno task fresh` gives it.
  .addOption(new Option("--fresh").hideHelp())
  .addHelpText(
    "after",
    examples(
      "dashboard",
      "dashboard --rules rules.ts",
      "dashboard --device uno:build/fan.elf --ssd1306 64",
      "dashboard --port 8000 --font tiles.png:16x16",
    ),
  )
  .action(async ({ fresh, rules, record, ssd1306, ...options }) => {
    if (!isFolder(options.project ?? ".")) {
      throw new UsageError(`Cannot show the runs of ${options.project}: it is no folder`);
    }
    const named = await namedRules(rules, options.project);
    if (await ranInProjectOf(named)) return;
    if (record !== undefined) checkOutputPath(record);
    const wantsGame = (rules ?? record) !== undefined;
    const file = wantsGame ? undefined : await ownFirmwareOf(options.device);
    if (ssd1306 !== undefined && file === undefined) {
      throw new UsageError(
        "Cannot connect an SSD1306 to a game's board\n" +
          "Give --device uno:FILE with a firmware of your own, and neither --rules nor --record.",
      );
    }
    const tasks = file === undefined
      ? new Playground(options, await openRules(named[0] ?? "cave"))
      : new FirmwareStand(file, ssd1306 && (ssd1306 === "32" ? 32 : 64));
    const signal = interruption();
    const dashboard = await openDashboard({
      ...options,
      named,
      servedBy: fresh ? "fresh" : "builtin",
      interactive: true,
      tasks,
    });
    const failed = await tasks.run(dashboard, signal).finally(dashboard.close);
    const game = tasks instanceof Playground && tasks.game;
    if (record !== undefined && game) saveRecording(record, game);
    if (failed) console.error(plain(failed.error!.message, { keepLines: true }));
    Deno.exitCode = failed ? exitCodeOf(failed) : EXIT_CODES.interrupted;
  });
