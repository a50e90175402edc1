import { Argument, Command } from "@commander-js/extra-typings";
import { examples } from "../options.ts";
import { loadProgram } from "../program.ts";
import { COMPLETIONS } from "../shell_completions.ts";

export const command = new Command("completions")
  .description("print a shell's completion script")
  .addArgument(new Argument("<shell>").choices(["bash", "zsh", "fish"]))
  .addHelpText(
    "after",
    examples(
      "completions bash > ~/.local/share/bash-completion/completions/gridbench",
      "completions fish | source",
    ),
  )
  .action(async (shell): Promise<void> => console.log(COMPLETIONS[shell](await loadProgram())));
