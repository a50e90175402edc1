import { Command } from "@commander-js/extra-typings";
import { interruption } from "../../runner/interruption.ts";
import { fontOption, hostOption, openDashboard, portOption } from "../dashboard.ts";
import { demo } from "../demo/demo.ts";
import { deviceOption, examples, seedOption } from "../options.ts";
import { startReporting, withReporting } from "../reporting.ts";
import { runAndPrint } from "../run_scenarios.ts";

export const command = withReporting(
  new Command("demo")
    .description("watch a bot play while a board follows it, and measure the link and the PWM")
    .option("--once", "run at full speed and exit (the default where stdout is no terminal)")
    .addOption(seedOption).addOption(deviceOption)
    .addOption(portOption).addOption(hostOption).addOption(fontOption),
)
  .addHelpText("after", examples("demo", "demo --once --seed 7"))
  .action(async (options) => {
    const { seed, device } = options;
    const realTime = !options.once && Deno.stdout.isTerminal();
    const reporting = await startReporting("demo", options);
    const signal = interruption();
    const watcher = await openDashboard(options);
    if (realTime) {
      console.error(
        "Open it to watch. The link and the PWM are measured, then a hero plays 400 turns.",
      );
    }
    Deno.exitCode = await runAndPrint([demo({ watched: realTime })], {
      seed,
      device,
      realTime,
      signal,
      watcher,
      reporting,
    });
    if (realTime) await watcher.linger(signal);
    else watcher.close();
  });
