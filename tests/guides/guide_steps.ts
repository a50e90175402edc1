// Reads a guide as the steps that its reader takes.

export type Step =
  | { kind: "write"; file: string; text: string }
  | { kind: "edit"; file: string; before: string; after: string }
  | { kind: "run"; command: string; code: number; shown?: string };

function runStep(command: string, shown?: string): Step {
  return { kind: "run", command, code: Number(/# exits (\d+)$/.exec(command)?.[1] ?? 0), shown };
}

/** The lines of a diff that belong to one side, without their marks. */
function sideOf(diff: string, mark: "-" | "+"): string {
  return diff.split("\n").filter((line) => [mark, " "].includes(line[0]))
    .map((line) => `${line.slice(1)}\n`).join("");
}

/**
 * - A `ts` block is a file, which its first line names.
 * - A `diff` block edits the last file that the prose has named.
 * - An `sh` block has a command a line. One that fails says so: `# exits 1`.
 * - A `console` block has commands after `$ `, each with its output.
 */
export function stepsOf(page: string): Step[] {
  return [...page.matchAll(/^```(.*)\n([^]*?)^```/gm)].flatMap(
    ({ 1: language, 2: text, index }): Step[] => {
      if (language === "sh") return text.trim().split("\n").map((line) => runStep(line));
      if (language === "console" && text.startsWith("$ ")) {
        return text.split(/^\$ /m).slice(1).map((part) => {
          const [command, ...output] = part.split("\n");
          return runStep(command, output.join("\n"));
        });
      }
      const file = /^\/\/ (\S+)\n/.exec(text)?.[1];
      if (language === "ts" && file) return [{ kind: "write", file, text }];
      const named = [...page.slice(0, index).matchAll(/`([\w/]+\.\w+)`/g)].at(-1)?.[1];
      if (language === "diff" && named) {
        return [{ kind: "edit", file: named, before: sideOf(text, "-"), after: sideOf(text, "+") }];
      }
      throw new Error(`Cannot follow this block of a guide:\n${text}`);
    },
  );
}

/** Without what differs from run to run: a test's time, and a site's size. */
function steady(output: string): string {
  return output.replace(/\(\d+m?s\)/g, "(time)").replace(/\d+ kB(?=, | gzipped)/g, "size")
    .replace(/ +$/gm, "").trimEnd().replace(/.$/, "$&\n");
}

/** Whether the output is all that a guide shows. A line with only `…` stands for any lines. */
export function isShown(output: string, shown: string): boolean {
  const pattern = steady(shown).split(/^…\n/m).map(RegExp.escape).join("(?:.*\\n)+");
  return new RegExp(`^${pattern}$`).test(steady(output));
}
