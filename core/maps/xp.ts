// REXPaint's .xp: gzip around little-endian int32s. A negative version (old files have none), the
// layer count, and for each layer its width, its height and its cells.
import { InputError } from "../../base/errors.ts";
import { sizeProblem } from "../console/checks.ts";
import { inflatedChunks } from "./inflate.ts";
import { CELL_BYTES, MAX_LAYERS, Picture } from "./picture.ts";

/** Room for all nine layers of a 2500×2500 picture. */
const MAX_CELLS_IN_ALL = 60e6;
/** Deflate can make data at most this many times smaller. */
const BEST_RATIO = 1032;
const HEADER_BYTES = 16;

interface Header {
  readonly version: number;
  readonly count: number;
  readonly width: number;
  readonly height: number;
  /** Where the first layer starts, and the size of each with its width and height. */
  readonly start: number;
  readonly layerBytes: number;
  readonly totalBytes: number;
}

const refuse = (why: string) => new InputError(`Cannot read the REXPaint picture: ${why}`);

/** How the bytes are compressed, by their own marks. Neither mark can start an uncompressed file. */
export function compressionOf(file: Uint8Array): "gzip" | "deflate" | undefined {
  if (file[0] === 0x1f && file[1] === 0x8b) return "gzip";
  const zlib = (file[0] & 0x8f) === 8 && file[1] > 0 && (file[0] << 8 | file[1]) % 31 === 0;
  return zlib ? "deflate" : undefined;
}

export async function parseXp(file: Uint8Array): Promise<Picture> {
  const compression = compressionOf(file);
  const bytes = compression ? await inflate(file, compression) : file;
  const header = readHeader(bytes);
  checkLength(header, bytes.length);
  const { width, height, start, layerBytes } = header;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const layers = Array.from({ length: header.count }, (_, layer) => {
    const at = start + layer * layerBytes;
    if (view.getInt32(at, true) !== width || view.getInt32(at + 4, true) !== height) {
      throw refuse("its layers differ in size");
    }
    const cells = bytes.subarray(at + 8, at + layerBytes);
    return compression ? cells : new Uint8Array(cells);
  });
  return Object.assign(new Picture(width, height, layers), { version: header.version });
}

/** Writes the current format, gzipped. */
export async function encodeXp(picture: Picture): Promise<Uint8Array> {
  const { version, width, height, layers } = picture;
  const parts = [
    Int32Array.of(version, layers.length),
    ...layers.flatMap(({ bytes }) => [Int32Array.of(width, height), bytes]),
  ] as BlobPart[];
  const gzipped = new Blob(parts).stream().pipeThrough(new CompressionStream("gzip"));
  return await new Response(gzipped).bytes();
}

function readHeader(bytes: Uint8Array): Header {
  if (bytes.length < HEADER_BYTES) throw refuse(bytes.length ? "it is cut off" : "it is empty");
  const view = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const first = view.getInt32(0, true), start = first < 0 ? 8 : 4;
  const [count, width, height] = [-4, 0, 4].map((at) => view.getInt32(start + at, true));
  if (count < 1 || count > MAX_LAYERS) {
    throw refuse(
      count >>> 8
        ? "it is not in REXPaint's format\nA text map needs another extension, such as .txt."
        : `it claims ${count} layers, and must have 1 to ${MAX_LAYERS}`,
    );
  }
  if (width < 1 || height < 1) throw refuse(`it claims a size of ${width}×${height}`);
  const problem = sizeProblem(width, height);
  if (problem) throw refuse(problem);
  if (width * height * count > MAX_CELLS_IN_ALL) {
    throw refuse(`${count} layers of ${width}×${height} are over the limit of 60 million cells`);
  }
  const layerBytes = 8 + width * height * CELL_BYTES, totalBytes = start + count * layerBytes;
  return { version: Math.min(first, -1), count, width, height, start, layerBytes, totalBytes };
}

function checkLength({ count, width, height, totalBytes }: Header, length: number): void {
  const claim = `its header claims ${count} ${
    count > 1 ? "layers" : "layer"
  } of ${width}×${height}`;
  if (length < totalBytes) throw refuse(`${claim}, and the data is cut off before that`);
  if (length > totalBytes) throw refuse(`${claim}, and the data is longer or damaged`);
}

/** Inflates into one buffer, which is made only once the header's claim is credible. */
async function inflate(file: Uint8Array, compression: "gzip" | "deflate"): Promise<Uint8Array> {
  let bytes = new Uint8Array(0), length = 0, header: Header | undefined;
  for await (const chunk of chunksOf(file, compression)) {
    if (!header) {
      bytes = Uint8Array.of(...bytes, ...chunk.subarray(0, HEADER_BYTES - bytes.length));
      if (bytes.length === HEADER_BYTES) {
        header = readHeader(bytes);
        await checkClaim(header, file, compression);
        const start = bytes;
        (bytes = allocate(header)).set(start);
      }
    }
    if (header && length + chunk.length > bytes.length) checkLength(header, length + chunk.length);
    if (header) bytes.set(chunk, length);
    length += chunk.length;
  }
  return bytes.subarray(0, length);
}

function allocate({ totalBytes }: Header): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(totalBytes);
  } catch {
    throw refuse(`its layers need ${Math.ceil(totalBytes / 1e6)} MB, more memory than is free`);
  }
}

/** Gzip ends with the inflated size. Without that, or where it disagrees, a dry run counts. */
async function checkClaim(
  header: Header,
  file: Uint8Array,
  compression: "gzip" | "deflate",
): Promise<void> {
  if (header.totalBytes > file.length * BEST_RATIO) checkLength(header, 0);
  const stated = new DataView(file.buffer, file.byteOffset).getUint32(file.length - 4, true);
  if (compression === "gzip" && stated === header.totalBytes) return;
  let length = 0;
  for await (const chunk of chunksOf(file, compression)) {
    if ((length += chunk.length) > header.totalBytes) break;
  }
  checkLength(header, length);
}

async function* chunksOf(
  file: Uint8Array,
  format: "gzip" | "deflate",
): AsyncGenerator<Uint8Array> {
  try {
    yield* inflatedChunks(file, format);
  } catch {
    throw refuse("its compressed data is damaged or cut off");
  }
}
