import { fileProblem, UsageError } from "../../base/errors.ts";
import { draftBeside, existing, isWrittenDirectly } from "./drafts.ts";

/** What a file is to hold. Text that comes in parts is never in memory at once. */
type Content = string | Uint8Array | Generator<string>;

function writeWhole(file: Pick<Deno.FsFile, "writeSync">, data: Content): void {
  for (const part of typeof data === "string" || data instanceof Uint8Array ? [data] : data) {
    const bytes = typeof part === "string" ? new TextEncoder().encode(part) : part;
    for (let at = 0; at < bytes.length;) at += file.writeSync(bytes.subarray(at));
  }
}

function replaceFile(path: string, data: Content, mode: number | null | undefined): void {
  const draft = draftBeside(path);
  const file = Deno.openSync(draft, { write: true, createNew: true });
  try {
    try {
      if (mode && Deno.build.os !== "windows") Deno.chmodSync(draft, mode & 0o777);
      writeWhole(file, data);
      file.syncDataSync();
    } finally {
      file.close();
    }
    Deno.renameSync(draft, path);
  } catch (error) {
    Deno.removeSync(draft);
    throw error;
  }
}

/**
 * Writes a file whole or not at all: a failure leaves an existing file as it was. A symbolic link
 * stays one, and a pipe or a device such as /dev/stdout is written to, never replaced.
 */
export function writeAtomically(path: string, data: Content): void {
  try {
    // Opened anew, a redirected stdout would have two positions, and one would overwrite the other.
    if (path === "/dev/stdout") return writeWhole(Deno.stdout, data);
    const info = existing(path);
    if (info?.isDirectory) throw new Deno.errors.IsADirectory();
    if (isWrittenDirectly(path, info)) {
      using file = Deno.openSync(path, { append: true });
      writeWhole(file, data);
    } else replaceFile(info ? Deno.realPathSync(path) : path, data, info?.mode);
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${fileProblem(error)}`);
  }
}
