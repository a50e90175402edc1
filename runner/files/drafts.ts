// What it takes to replace a file in one step: a draft beside it, which is renamed at the end.
import { dirname, join } from "node:path";

/** What is at the path now, if anything. */
export function existing(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** A pipe or a device, such as /dev/stdout, is written to and never replaced. */
export function isWrittenDirectly(path: string, info: Deno.FileInfo | undefined): boolean {
  return info !== undefined && (!info.isFile || /^\/dev\/(std|fd\/)/.test(path));
}

/** Beside the file, for the rename; not named after it, since its name may be as long as can be. */
export function draftBeside(path: string): string {
  return join(dirname(path), `.gridbench-${crypto.randomUUID().slice(0, 8)}.tmp`);
}
