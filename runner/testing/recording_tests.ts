// Makes each recording a test: played again, it must pass through the same states.
import { toFileUrl } from "@std/path";
import { parseRecording, verifyRecording } from "../../core/mod.ts";
import { openRecording } from "../files/game_files.ts";
import { isRuleModule, rulesFor } from "../files/open_rules.ts";
import { commandLine, shortPath } from "../reproduce.ts";
import { registerTest } from "./register.ts";

class Mismatch extends Error {
  override readonly name = "AssertionError";
}

async function verify(path: string, named: readonly string[]): Promise<void> {
  const recording = await openRecording(path);
  const { mismatch } = verifyRecording(recording, {
    rules: await rulesFor(recording.rules, named),
  });
  if (!mismatch) return;
  throw new Mismatch(
    [`The game parts from its recording at turn ${mismatch.turn}`, ...mismatch.differences]
      .join("\n"),
  );
}

/** Several modules can only come from the project's config, where `replay` finds them too. */
function rulesArguments(path: string, named: readonly string[]): string[] {
  if (named.length !== 1 || !isRuleModule(named[0])) return [];
  try {
    const { rules } = parseRecording(Deno.readTextFileSync(path));
    return rules.from === "script" ? ["--rules", named[0]] : [];
  } catch {
    // The test itself says why the file cannot be read.
    return [];
  }
}

/** `named` lists the rule modules that the recordings may need. */
export function registerRecordings(paths: string[], named: readonly string[] = []): void {
  for (const path of paths) {
    const file = shortPath(path);
    const reproduce = commandLine(["replay", file, ...rulesArguments(file, named)]);
    registerTest(
      { name: file, file, reproduce, body: () => verify(file, named) },
      `${toFileUrl(path)}:1:1`,
    );
  }
}
