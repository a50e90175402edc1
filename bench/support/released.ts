// The last release, taken from git history, so that a gain over it is measured in one run.
import { existsSync } from "node:fs";
import { join, toFileUrl } from "@std/path";
import { ROOT, runProgram } from "./processes.ts";

const COMMIT = "d1c7b36";

/** A folder that holds the release's files. It is unpacked on first use. */
export async function releasedRoot(): Promise<string> {
  const cache = join(ROOT, ".gridbench/cache"), root = join(cache, COMMIT);
  if (existsSync(root)) return root;
  await Deno.mkdir(cache, { recursive: true });
  const unfinished = await Deno.makeTempDir({ dir: cache });
  try {
    await runProgram("git", ["archive", "--output", join(unfinished, "files.tar"), COMMIT], ROOT);
    await Deno.mkdir(join(unfinished, "files"));
    await runProgram("tar", ["-xf", "files.tar", "-C", "files"], unfinished);
    await Deno.rename(join(unfinished, "files"), root);
  } finally {
    await Deno.remove(unfinished, { recursive: true });
  }
  return root;
}

/** One of the release's modules, by its path from the root. */
export async function importReleased<Module>(path: string): Promise<Module> {
  return await import(toFileUrl(join(await releasedRoot(), path)).href);
}
