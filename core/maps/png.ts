import { decode, type DecodedPng, hasPngSignature } from "fast-png";
import { Unzlib } from "fflate";
import { InputError } from "../../base/errors.ts";

const MAX_IMAGE_SIDE = 4096;

export interface RgbaImage {
  readonly width: number;
  readonly height: number;
  /** Red, green, blue and alpha, row by row, as in a canvas's `ImageData`. */
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
}

const refuse = (why: string) => new InputError(`Cannot read the PNG image: ${why}`);

/** Reads a PNG of any colour type and bit depth. */
export function decodePng(file: Uint8Array): RgbaImage {
  if (!hasPngSignature(file)) throw refuse("it is in another format\nSave it as PNG.");
  try {
    return toRgba(decode(checkedChunks(file), { checkCrc: true }));
  } catch (error) {
    throw error instanceof InputError ? error : refuse("it is damaged or cut off");
  }
}

/**
 * The file with only the chunks that make its pixels. The decoder inflates whatever it is given, so
 * this first sees that the data is about as large as the header says.
 */
function checkedChunks(file: Uint8Array): Uint8Array {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const width = view.getUint32(16), height = view.getUint32(20);
  const [depth, colourType, , , interlaced] = file.subarray(24);
  if (width > MAX_IMAGE_SIDE || height > MAX_IMAGE_SIDE) {
    throw refuse(`${width}×${height} is over the limit of ${MAX_IMAGE_SIDE} pixels a side`);
  }
  if (interlaced && depth < 8) {
    throw refuse(`it is interlaced at ${depth} bits a pixel\nSave it without interlacing.`);
  }
  const pixelBytes = width * height * [1, 0, 3, 1, 2, 0, 4][colourType] * depth / 8;
  let inflated = 0, length = 8;
  const inflater = new Unzlib((chunk) => {
    // Each row adds a filter byte and some padding, in up to two interlaced passes.
    if ((inflated += chunk.length) > pixelBytes + 4 * height + 64) {
      throw refuse("it holds more data than its size allows");
    }
  });
  const kept = file.slice();
  for (let at = 8, type = ""; type !== "IEND";) {
    const end = at + 12 + view.getUint32(at);
    type = String.fromCharCode(...file.subarray(at + 4, at + 8));
    if (end > file.length) throw refuse("it is cut off");
    for (let from = at + 8; type === "IDAT" && from < end - 4; from += 4096) {
      inflater.push(file.subarray(from, Math.min(from + 4096, end - 4)));
    }
    if (at === 8 || ["PLTE", "tRNS", "IDAT", "IEND"].includes(type)) {
      kept.set(file.subarray(at, end), length);
      length += end - at;
    }
    at = end;
  }
  if (!(pixelBytes > 0 && inflated >= pixelBytes)) {
    throw refuse("it holds fewer pixels than it claims");
  }
  return kept.subarray(0, length);
}

function toRgba(png: DecodedPng): RgbaImage {
  const { width, height, channels, depth, data, transparency } = png;
  const palette = channels === 1 ? png.palette : undefined;
  const most = 2 ** depth - 1, rowBytes = Math.ceil(width * depth / 8);
  const sample = (x: number, y: number, channel: number) =>
    depth >= 8
      ? data[(y * width + x) * channels + channel]
      : data[y * rowBytes + (x * depth >> 3)] >> (8 - depth - (x * depth & 7)) & most;
  const pixels = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      if (palette) {
        pixels.set(palette[sample(x, y, 0)], at);
        continue;
      }
      for (let part = 0; part < 3; part++) {
        pixels[at + part] = sample(x, y, channels < 3 ? 0 : part) * 255 / most;
      }
      if (channels % 2 === 0) pixels[at + 3] = sample(x, y, channels - 1) * 255 / most;
      else if (transparency?.every((key, part) => key === sample(x, y, part))) pixels[at + 3] = 0;
    }
  }
  return { width, height, pixels };
}
