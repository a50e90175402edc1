import { Command } from "@commander-js/extra-typings";
import { plain } from "../../base/text.ts";
import { commandLine } from "../../runner/reproduce.ts";
import { table } from "../../terminal/table.ts";
import { examples } from "../options.ts";
import { writeStarter } from "../starter.ts";

export const command = new Command("init")
  .description("write a starter project into the current folder")
  .addHelpText("after", examples("init"))
  .action(async () => {
    const fates = await writeStarter(Deno.cwd());
    console.log(table(fates.map(([file, fate]) => [fate, file])));
    const next = [["test"], ["run", "lamp.ts", "--dashboard"], ["repl"]];
    console.log(`\nNext:\n${next.map((args) => `  ${plain(commandLine(args))}`).join("\n")}`);
  });
