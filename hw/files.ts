import { fileProblem, UsageError } from "./errors.ts";

/** Reads a whole file that a user named, refusing one over `limitBytes` before it is loaded. */
export async function readInputFile(path: string | URL, limitBytes: number): Promise<Uint8Array> {
  const refuse = (why: string) => new UsageError(`Cannot read ${path}: ${why}`);
  const chunks = [];
  let size = 0;
  try {
    const info = await Deno.stat(path);
    size = info.size;
    if (size <= limitBytes) {
      if (info.isFile || info.isDirectory) return await Deno.readFile(path);
      // A pipe or a device tells no size in advance.
      for await (const chunk of (await Deno.open(path)).readable) {
        if ((size += chunk.length) > limitBytes) break;
        chunks.push(chunk);
      }
    }
  } catch (error) {
    throw refuse(fileProblem(error));
  }
  if (size > limitBytes) throw refuse(`it is over the limit of ${limitBytes / 1e6} MB`);
  return await new Blob(chunks).bytes();
}

/** Writes a file whole or not at all: a failure leaves an existing file as it was. */
export function writeAtomically(path: string, data: string | Uint8Array): void {
  const draft = `${path}.${crypto.randomUUID().slice(0, 8)}.tmp`;
  try {
    const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
    {
      using file = Deno.openSync(draft, { write: true, createNew: true });
      for (let written = 0; written < bytes.length;) {
        written += file.writeSync(bytes.subarray(written));
      }
      file.syncDataSync();
    }
    Deno.renameSync(draft, path);
  } catch (error) {
    try {
      Deno.removeSync(draft);
    } catch { /* The draft was never made. */ }
    throw new UsageError(`Cannot write ${path}: ${fileProblem(error)}`);
  }
}
