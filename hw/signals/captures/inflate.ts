import { createGunzip, createInflateRaw } from "node:zlib";

/** Inflates a stream, holding only a few pieces of it at a time. */
export async function* inflate(
  packed: AsyncIterable<Uint8Array>,
  packing: "raw" | "gzip",
  chunkSize: number,
): AsyncGenerator<Uint8Array> {
  const inflater = (packing === "gzip" ? createGunzip : createInflateRaw)({ chunkSize });
  const feeding = (async () => {
    for await (const piece of packed) {
      if (inflater.destroyed) return;
      await new Promise((resolve) => inflater.write(piece, resolve));
    }
    inflater.end();
  })();
  feeding.catch((error) => inflater.destroy(error));
  yield* inflater;
}

export function isZlibError(error: unknown): boolean {
  return /^(Z_|ERR_BUFFER_TOO_LARGE)/.test(String(Object(error).code));
}
