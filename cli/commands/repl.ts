import { Command } from "@commander-js/extra-typings";
import { EXIT_CODES } from "../../base/errors.ts";
import { openRules } from "../../runner/files/open_rules.ts";
import { ranInProject } from "../child_deno.ts";
import {
  dashboardOption,
  fontOption,
  hostOption,
  openDashboard,
  portOption,
} from "../dashboard.ts";
import { baudOption, deviceOption, examples, seedOption } from "../options.ts";
import { namedRules, ranInProjectOf, rulesOption } from "../project_rules.ts";
import { setOption } from "../scenario_options.ts";

export const command = new Command("repl")
  .description("use bench, game and board interactively")
  .argument("[scripts...]", "scripts to load first")
  .addOption(seedOption).addOption(deviceOption).addOption(baudOption).addOption(setOption)
  .addOption(dashboardOption)
  .addOption(rulesOption).addOption(portOption).addOption(hostOption).addOption(fontOption)
  .addHelpText("after", examples("repl --seed 7 --dashboard", "repl lamp.ts --device /dev/ttyACM0"))
  .action(async (scripts, options) => {
    const { endedFrozenSession, runRepl } = await import("../repl/session.ts");
    const { seed, device, baud, set: params } = options;
    const settings = { seed, device, baud, params };
    if (await endedFrozenSession(settings)) Deno.exit(EXIT_CODES.interrupted);
    const named = await namedRules(options.rules), [given = "cave"] = named;
    if (await ranInProjectOf(named) || await ranInProject(".")) return;
    const chosen = { given, rules: await openRules(given) };
    const { port, host, font } = options;
    const dashboard = options.dashboard
      ? await openDashboard({ port, host, font, named, interactive: true })
      : undefined;
    Deno.exitCode = await runRepl(settings, chosen, scripts, dashboard).finally(() =>
      dashboard?.close()
    );
  });
