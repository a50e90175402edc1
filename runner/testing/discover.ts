// Finds the test files and recordings under the paths that a user names.
import { basename, join, resolve } from "node:path";
import { fileProblem, UsageError } from "../../base/errors.ts";

/** The names that `deno test` looks for. */
const TEST_FILE = /(^|[._])test\.(ts|tsx|mts|js|mjs|jsx)$/;
const SCRIPT = /\.(ts|tsx|mts|js|mjs|jsx)$/;

export const isRecording = (path: string): boolean => /\.recording\.json$/i.test(path);

/** Hidden folders include `.gridbench`, whose recordings are of failures and prove nothing. */
const isSkipped = (name: string) => name.startsWith(".") || name === "node_modules";

function* walk(folder: string, excluded: (path: string) => boolean): Generator<string> {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    const path = join(folder, name);
    if (isSkipped(name) || excluded(path)) continue;
    // A link to a folder is not followed, so no walk can go round in a circle.
    if (isDirectory) yield* walk(path, excluded);
    else if (isRecording(name) || TEST_FILE.test(name)) yield path;
    else if (basename(folder) === "__tests__" && SCRIPT.test(name)) yield path;
  }
}

/** Absolute paths, sorted, each once. A file that is named is taken whatever its name ends in. */
export function discover(paths: string[], excluded = (_path: string) => false): string[] {
  const found = paths.flatMap((path) => {
    try {
      if (Deno.statSync(path).isDirectory) return [...walk(resolve(path), excluded)];
    } catch (error) {
      throw new UsageError(`Cannot test ${path}: ${fileProblem(error)}`);
    }
    if (SCRIPT.test(path) || isRecording(path)) return [resolve(path)];
    throw new UsageError(`Cannot test ${path}: it is neither a script nor a *.recording.json`);
  });
  return [...new Set(found)].sort();
}

export interface Shard {
  /** From 1 to `count`. */
  readonly index: number;
  readonly count: number;
}

/** Deals the files out in turn, so that neighbours, which often cost alike, are spread. */
export function shardOf(files: string[], { index, count }: Shard): string[] {
  return files.filter((_, place) => place % count === index - 1);
}
