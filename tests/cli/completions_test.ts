import { expect } from "gridbench";
import { loadProgram } from "../../cli/program.ts";
import { COMPLETIONS } from "../../cli/shell_completions.ts";
import { testWith, tool } from "../support/tools.ts";

const program = await loadProgram();

async function wordsFrom(shell: string, script: string): Promise<string[]> {
  const { stdout } = await new Deno.Command(shell, { args: ["-c", script], stderr: "inherit" })
    .output();
  return new TextDecoder().decode(stdout).trim().split("\n").map((line) => line.split("\t")[0])
    .sort();
}

const CASES = {
  "se": ["serial"],
  "serial --ba": ["--baseline", "--baud"],
  "serial --mode e": ["echo"],
};

testWith(tool("bash"), "bash completes commands, flags and choices", async () => {
  for (const [typed, words] of Object.entries(CASES)) {
    const ask = `COMP_WORDS=(gridbench ${typed}); COMP_CWORD=${typed.split(" ").length}
      _gridbench; printf '%s\\n' "\${COMPREPLY[@]}"`;
    expect(await wordsFrom("bash", `${COMPLETIONS.bash(program)}\n${ask}`)).toEqual(words);
  }
});
