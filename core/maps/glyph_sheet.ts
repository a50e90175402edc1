import { InputError } from "../../base/errors.ts";
import { decodePng, type RgbaImage } from "./png.ts";

export { glyphIndex } from "../text/cp437.ts";

export interface GlyphSheetOptions {
  /** One glyph's size in pixels: `[8, 16]` or `"8x16"`. */
  readonly cell?: readonly [number, number] | string;
  /** A name such as "ibm8x16.png" gives the size, where `cell` does not. */
  readonly fileName?: string;
}

/** Glyphs row by row, in CP437's order and then any more. `pixels` has a clear background. */
export interface GlyphSheet extends RgbaImage {
  readonly cellWidth: number;
  readonly cellHeight: number;
  readonly columns: number;
  readonly rows: number;
  /** Whether any glyph has colours of its own. */
  readonly coloured: boolean;
  /** The places of those glyphs. Draw them as they are, and tint the rest with the foreground. */
  readonly colouredGlyphs: readonly number[];
}

type Size = readonly [width: number, height: number];

const SPACE = 32, FULL_BLOCK = 219, USUAL_COLUMNS = 16;
/** The most by which a grey's channels differ. */
const GREY_SPREAD = 24;

export function parseGlyphSheet(png: Uint8Array, options: GlyphSheetOptions = {}): GlyphSheet {
  const image = decodePng(png);
  const onBlack = clearBackground(image);
  const cell = options.cell === undefined
    ? sizeFromName(image, options.fileName ?? "") ?? sizeFromGlyphs(image)
    : givenSize(image, options.cell);
  const columns = image.width / cell[0], rows = image.height / cell[1];
  const colouredGlyphs = [];
  for (let index = 0; index < columns * rows; index++) {
    const offsets = pixelOffsets(image, cell, index);
    if (hasOwnColours(image, offsets)) colouredGlyphs.push(index);
    else for (const at of offsets) if (onBlack || isKeyFringe(image, at)) shadeToAlpha(image, at);
  }
  const coloured = colouredGlyphs.length > 0;
  return {
    ...image,
    cellWidth: cell[0],
    cellHeight: cell[1],
    columns,
    rows,
    coloured,
    colouredGlyphs,
  };
}

/** A sheet without alpha has a key colour, which is its commonest. Returns whether that is black. */
function clearBackground({ pixels }: RgbaImage): boolean {
  if (pixels.some((value, at) => at % 4 === 3 && value < 255)) return false;
  const colours = new Uint32Array(pixels.buffer);
  // Magenta is a key wherever it is common; white is one only for dark glyphs.
  const keys = [0xffff00ff, 0xff000000, colours[0]];
  const count = (key: number) => colours.reduce((sum, colour) => sum + +(colour === key), 0);
  const counts = keys.map(count);
  const key = counts[0] > colours.length / 10 ? keys[0] : keys[counts.indexOf(Math.max(...counts))];
  for (let at = 0; at < colours.length; at++) {
    if (key === 0xffffffff) colours[at] ^= 0xffffff;
    if (colours[at] === (key === 0xffffffff ? 0xff000000 : key)) colours[at] = 0;
  }
  return key === 0xff000000 || key === 0xffffffff;
}

/** Edges that were smoothed against the key colour would show as a rim on other backgrounds. */
function shadeToAlpha({ pixels }: RgbaImage, at: number): void {
  pixels[at + 3] = Math.min(pixels[at + 3], pixels[at + 1]);
  pixels.fill(255, at, at + 3);
}

/** White mixed with magenta: what keying leaves behind, also in sheets that now have alpha. */
function isKeyFringe({ pixels }: RgbaImage, at: number): boolean {
  return pixels[at] === 255 && pixels[at + 2] === 255;
}

function hasOwnColours(image: RgbaImage, offsets: number[]): boolean {
  const { pixels } = image;
  return offsets.some((at) => {
    const red = pixels[at], green = pixels[at + 1], blue = pixels[at + 2];
    return pixels[at + 3] > 0 && !isKeyFringe(image, at) &&
      Math.max(red, green, blue) - Math.min(red, green, blue) > GREY_SPREAD;
  });
}

function pixelOffsets(image: RgbaImage, [width, height]: Size, index: number): number[] {
  const columns = image.width / width;
  const left = index % columns * width, top = Math.floor(index / columns) * height;
  const offsets = [];
  for (let y = top; y < top + height; y++) {
    for (let x = left; x < left + width; x++) offsets.push((y * image.width + x) * 4);
  }
  return offsets;
}

function divides(image: RgbaImage, size: readonly number[]): size is Size {
  return size.length === 2 && size.every((side) => Number.isInteger(side) && side > 0) &&
    image.width % size[0] === 0 && image.height % size[1] === 0;
}

function givenSize(image: RgbaImage, cell: Size | string): Size {
  const size = typeof cell === "string" ? cell.split(/[x×]/i).map(Number) : [cell].flat();
  if (divides(image, size)) return size;
  throw new InputError(
    `Cannot cut the ${image.width}×${image.height} glyph sheet into cells of ${size.join("×")}\n` +
      "Give a cell size, such as 8x16, that divides both sides.",
  );
}

/** Names also hold the size of the image or of a screen, which would leave too few glyphs. */
function sizeFromName(image: RgbaImage, fileName: string): Size | undefined {
  return [...fileName.split(/[/\\]/).at(-1)!.matchAll(/(\d+)[x×](\d+)/gi)]
    .map((match): Size => [+match[1], +match[2]])
    .find((size) => divides(image, size) && image.width * image.height >= 128 * size[0] * size[1]);
}

/** With 16 columns, the right height is the one that puts a blank at 32 and a full block at 219. */
function sizeFromGlyphs(image: RgbaImage): Size {
  const width = image.width / USUAL_COLUMNS;
  const sizes = Array.from(
    { length: image.height >> 4 },
    (_, less) => [width, (image.height >> 4) - less],
  )
    .filter((size): size is [number, number] => divides(image, size));
  const ink = (size: Size, index: number) =>
    pixelOffsets(image, size, index).filter((at) => image.pixels[at + 3] > 127).length /
    (size[0] * size[1]);
  const found = sizes.find((size) => ink(size, SPACE) === 0 && ink(size, FULL_BLOCK) === 1) ??
    sizes.find(([, height]) => height * 16 === image.height && height <= width * 2.5) ??
    sizes.find(([, height]) => height === width);
  if (found) return found;
  throw new InputError(
    `Cannot tell the cell size of the ${image.width}×${image.height} glyph sheet\n` +
      'Give it, or put it in the file\'s name, as in "tiles_8x16.png".',
  );
}
