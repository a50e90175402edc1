import { Command } from "@commander-js/extra-typings";
import { runDeno } from "../child_deno.ts";
import { dashboardOption } from "../dashboard.ts";
import { deviceOption, examples, seedOption } from "../options.ts";

export const command = new Command("repl")
  .description("use bench, game and board interactively")
  .addOption(seedOption).addOption(deviceOption).addOption(dashboardOption)
  .addHelpText("after", examples("repl --seed 7 --dashboard"))
  .action(async (options) => {
    const prelude = JSON.stringify(new URL("../repl/prelude.ts", import.meta.url).href);
    const start = `await (await import(${prelude})).start(${JSON.stringify(options)})`;
    Deno.exitCode = await runDeno("repl", ["--quiet", `--eval=${start}`], {});
  });
