import { Command } from "@commander-js/extra-typings";
import { plain } from "../../base/text.ts";
import { commandLine } from "../../runner/reproduce.ts";
import { table } from "../../terminal/table.ts";
import { FIRMWARE_FILES } from "../firmware_starter.ts";
import { examples } from "../options.ts";
import { isDependencyOf, sourceOutside, writeStarter } from "../starter.ts";

export const command = new Command("init")
  .description("write a starter project into the current folder")
  .option("--firmware", "start with an Arduino sketch, its tests and a CI workflow")
  .addHelpText("after", examples("init", "init --firmware"))
  .action(async ({ firmware }) => {
    const fates = await writeStarter(Deno.cwd(), firmware && FIRMWARE_FILES);
    console.log(table(fates.map(([file, fate]) => [fate, file])));
    const next = firmware
      ? ["make", commandLine(["test"])]
      : [["test"], ["run", "lamp.ts", "--dashboard"], ["repl"]].map((args) => commandLine(args));
    console.log(`\nNext:\n${next.map((line) => `  ${plain(line)}`).join("\n")}`);
    if (!firmware) return;
    const outside = await sourceOutside(Deno.cwd());
    if (outside) {
      console.log(
        `\nCI cannot install gridbench from ${plain(outside)}, which is outside this project.\n` +
          "Install it from a git URL, or from a tarball that you commit here.",
      );
    } else if (!isDependencyOf(Deno.cwd())) {
      console.log("\nFor CI, add gridbench to this project with npm install, and run init again.");
    }
  });
