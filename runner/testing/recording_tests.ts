// Makes each recording a test: played again, it must pass through the same states.
import { toFileUrl } from "@std/path";
import { verifyRecording } from "../../core/mod.ts";
import { openRecording } from "../files/game_files.ts";
import { commandLine, shortPath } from "../reproduce.ts";
import { registerTest } from "./register.ts";

class Mismatch extends Error {
  override readonly name = "AssertionError";
}

async function verify(path: string): Promise<void> {
  const { mismatch } = verifyRecording(await openRecording(path));
  if (!mismatch) return;
  throw new Mismatch(
    [`The game parts from its recording at turn ${mismatch.turn}`, ...mismatch.differences]
      .join("\n"),
  );
}

export function registerRecordings(paths: string[]): void {
  for (const path of paths) {
    const file = shortPath(path);
    const reproduce = commandLine(["replay", file]);
    registerTest(
      { name: file, file, reproduce, body: () => verify(file) },
      `${toFileUrl(path)}:1:1`,
    );
  }
}
