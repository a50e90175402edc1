// The lines typed at the prompt in this folder, kept from one session to the next.
import { writeAtomically } from "../../runner/files/write_atomically.ts";
import { makeResultsFolder } from "../../runner/reports/folders.ts";

const FOLDER = ".gridbench/repl";
const PATH = `${FOLDER}/history`;
export const KEPT_LINES = 1000;

/** Newest first. */
export function readHistory(): string[] {
  try {
    return Deno.readTextFileSync(PATH).split("\n").filter(Boolean).slice(-KEPT_LINES).reverse();
  } catch {
    return [];
  }
}

export function writeHistory(lines: readonly string[]): void {
  try {
    makeResultsFolder(FOLDER);
    writeAtomically(PATH, `${lines.toReversed().join("\n")}\n`);
  } catch { /* In a read-only folder, the history lasts for this session alone. */ }
}
