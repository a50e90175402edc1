// The tile numbers of a Tiled layer or chunk, in any of its encodings.
import { excerpt, quoted } from "../../../base/text.ts";
import { inflatedChunks } from "../inflate.ts";
import { refuse } from "../map_errors.ts";

const ZSTD_MAGIC = 0xfd2fb528;
/** What zstd's strongest level uses when it is not told the size of its input. */
const LARGEST_USUAL_WINDOW = 2 ** 27;

/** The top four bits of a tile's number say how it is flipped and turned. */
export function withoutFlips(number: number): number {
  return number & 0x0fffffff;
}

/** The `count` tile numbers in a list or in base64, row by row and without their flip bits. */
export async function decodeTiles(
  data: string | readonly unknown[],
  { layer, compression, count }: { layer: string; compression: string; count: number },
): Promise<Uint32Array> {
  const wrong = (why: string) => refuse(`the layer ${excerpt(layer)} ${why}`);
  const tiles = new Uint32Array(count);
  if (typeof data !== "string") {
    if (data.length !== count) throw wrong(`has ${data.length} tiles, and its size needs ${count}`);
    data.forEach((number, at) => {
      if (typeof number !== "number" || !Number.isInteger(number) || Math.abs(number) >= 2 ** 32) {
        throw wrong(`has ${quoted(number)} as tile ${at + 1}, which is no tile number`);
      }
      tiles[at] = withoutFlips(number);
    });
    return tiles;
  }
  const unpack = UNPACKERS.get(compression);
  if (!unpack) throw wrong(`is compressed with ${excerpt(compression)}, not zlib, gzip or zstd`);
  let bytes: Uint8Array | undefined;
  try {
    bytes = await unpack(fromBase64(data), 4 * count);
  } catch {
    throw wrong(`has damaged ${compression || "base64"} data`);
  }
  if (bytes?.length !== 4 * count) throw wrong(`does not have the ${count} tiles of its size`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return tiles.map((_, at) => withoutFlips(view.getUint32(4 * at, true)));
}

/** Each takes no more memory than `length`, and gives undefined if the data is of another. */
type Unpack = (packed: Uint8Array, length: number) => Promise<Uint8Array | undefined>;

const UNPACKERS = new Map<string, Unpack>([
  ["", (bytes) => Promise.resolve(bytes)],
  ["zlib", (packed, length) => inflate(packed, length, "deflate")],
  ["gzip", (packed, length) => inflate(packed, length, "gzip")],
  ["zstd", unpackZstd],
]);

function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  return new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
}

async function inflate(
  packed: Uint8Array,
  length: number,
  format: "deflate" | "gzip",
): Promise<Uint8Array | undefined> {
  const bytes = new Uint8Array(length);
  let filled = 0;
  for await (const chunk of inflatedChunks(packed, format)) {
    if (filled + chunk.length > length) return undefined;
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes.subarray(0, filled);
}

async function unpackZstd(packed: Uint8Array, length: number): Promise<Uint8Array | undefined> {
  if (largestZstdWindow(packed) > Math.max(length, LARGEST_USUAL_WINDOW)) return undefined;
  const { Decompress } = await import("fzstd");
  const bytes = new Uint8Array(length);
  let filled = 0;
  try {
    new Decompress((chunk) => {
      filled += chunk.length;
      bytes.set(chunk, filled - chunk.length);
    }).push(packed, true);
  } catch (error) {
    if (filled <= length) throw error;
  }
  return filled === length ? bytes : undefined;
}

/** The memory that the frames ask for, which fzstd takes unasked (RFC 8878, section 3.1.1.1). */
function largestZstdWindow(packed: Uint8Array): number {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  let largest = 0;
  for (let at = 0; at + 6 <= packed.length; at++) {
    if (view.getUint32(at, true) !== ZSTD_MAGIC) continue;
    const flags = packed[at + 4], isOneSegment = flags & 0x20;
    const sizeAt = at + 5 + [0, 1, 2, 4][flags & 3];
    const size = packed.subarray(sizeAt, sizeAt + (1 << (flags >> 6)));
    const window = isOneSegment
      ? size.reduceRight((sum, byte) => sum * 256 + byte, 0)
      : 2 ** (10 + (packed[at + 5] >> 3));
    largest = Math.max(largest, window);
  }
  return largest;
}
