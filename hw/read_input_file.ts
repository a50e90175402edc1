import { fileProblem, UsageError } from "../base/errors.ts";

/** Reads a whole file that a user named, refusing one over `limitBytes` before it is loaded. */
export async function readInputFile(path: string | URL, limitBytes: number): Promise<Uint8Array> {
  const refuse = (why: string) => new UsageError(`Cannot read ${path}: ${why}`);
  const chunks = [];
  let size = 0;
  try {
    const info = await Deno.stat(path);
    size = info.isFile ? info.size : 0;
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
