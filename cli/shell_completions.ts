// Completion scripts, made from the commands' own definitions so that they cannot fall behind.
import type { CommandUnknownOpts as Command } from "@commander-js/extra-typings";

function flagsOf(command: Command): string {
  return [...command.options.filter(({ hidden }) => !hidden).map(({ long }) => long), "--help"]
    .join(" ");
}

function bash(program: Command): string {
  const branches = program.commands.flatMap((command) => [
    ...command.options.filter(({ argChoices }) => argChoices).map(({ long, argChoices }) =>
      `    ${command.name()}:${long}:*) words="${argChoices!.join(" ")}" ;;`
    ),
    `    ${command.name()}:*:-*) words="${flagsOf(command)}" ;;`,
  ]);
  return `_gridbench() {
  local word=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD-1]} words=""
  [ "$COMP_CWORD" = 1 ] && words="${program.commands.map((one) => one.name()).join(" ")} ${
    flagsOf(program)
  }"
  case "\${COMP_WORDS[1]}:$before:$word" in
${branches.join("\n")}
  esac
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _gridbench gridbench`;
}

function zsh(program: Command): string {
  return `autoload -U +X compinit bashcompinit && compinit && bashcompinit\n${bash(program)}`;
}

function fish(program: Command): string {
  const quoted = (text: string) => `'${text.replace(/['\\]/g, "\\$&")}'`;
  return program.commands.flatMap((command) => [
    `-f -n __fish_use_subcommand -a ${command.name()} -d ${quoted(command.description())}`,
    ...command.options.filter(({ hidden }) => !hidden).map(
      ({ long, description, required, argChoices }) => {
        const value = argChoices ? ` -x -a ${quoted(argChoices.join(" "))}` : required ? " -r" : "";
        return `-n '__fish_seen_subcommand_from ${command.name()}' -l ${
          long!.slice(2)
        }${value} -d ${quoted(description)}`;
      },
    ),
  ]).map((line) => `complete -c gridbench ${line}`).join("\n");
}

export const COMPLETIONS = { bash, zsh, fish };
