import { Command } from "@commander-js/extra-typings";
import { runDeno } from "../child_deno.ts";
import { deviceOption, examples, seedOption } from "../options.ts";

export const command = new Command("test")
  .description("run scenarios as regression tests, with deno test")
  .argument("[paths...]", "files, or folders to search for *_test.ts and *.test.ts", ["."])
  .option("--filter <text>", "run only the scenarios whose name holds the text")
  .option("--junit <file>", "write a JUnit report")
  .addOption(seedOption).addOption(deviceOption)
  .addHelpText("after", examples("test tests/ --junit results.xml"))
  .action(async (paths, { filter, junit, seed, device }) => {
    const flags = [
      ...filter ? [`--filter=${filter}`] : [],
      ...junit ? [`--junit-path=${junit}`] : [],
    ];
    Deno.exitCode = await runDeno("test", ["--no-check", ...flags, ...paths], {
      GRIDBENCH_SEED: String(seed),
      GRIDBENCH_DEVICE: device,
    });
  });
