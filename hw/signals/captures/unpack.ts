// The text in a file: as it is, out of gzip, or from GTKWave's converter for FST.
import { CAPTURE_LIMIT_BYTES, type CaptureFile, limitText } from "./capture_file.ts";

export const PIECE_BYTES = 2 ** 16;

/** An FST file begins with a header block of 329 bytes, or is one gzipped block (fstapi.h). */
export function packingOf(file: CaptureFile): "gzip" | "fst" | undefined {
  const start = String.fromCharCode(...file.bytes(0, 19));
  if (start.startsWith("\x1f\x8b")) return "gzip";
  const wrapped = start.startsWith("\xfe\0") && start.endsWith("\x1f\x8b");
  return wrapped || start.startsWith("\0\0\0\0\0\0\0\x01\x49") ? "fst" : undefined;
}

async function* gunzipped(file: CaptureFile): AsyncGenerator<Uint8Array> {
  const { inflate, isZlibError } = await import("./inflate.ts");
  try {
    yield* inflate(file.pieces(0, file.size, PIECE_BYTES), "gzip", PIECE_BYTES);
  } catch (error) {
    if (!isZlibError(error)) throw error;
    throw file.refuse("its gzip packing is cut off or damaged\nSave or copy it again.");
  }
}

/** The file's text, as bytes. The first piece is whole, or else all that there is. */
export async function* contentOf(file: CaptureFile): AsyncGenerator<Uint8Array> {
  const packing = packingOf(file);
  if (!packing) return yield* file.pieces(0, file.size, PIECE_BYTES);
  const pieces = packing === "gzip" ? gunzipped(file) : (await import("./vcd/fst.ts")).asVcd(file);
  let first: Uint8Array | undefined = new Uint8Array();
  let size = 0;
  for await (const piece of pieces) {
    if ((size += piece.length) > CAPTURE_LIMIT_BYTES) {
      throw file.refuse(`it inflates to more than the limit of ${limitText()}`);
    }
    if (!first) yield piece;
    else {
      const joined: Uint8Array = new Uint8Array(size);
      joined.set(first);
      joined.set(piece, first.length);
      first = size < PIECE_BYTES ? joined : undefined;
      if (!first) yield joined;
    }
  }
  if (first) yield first;
}
