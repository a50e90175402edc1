import type { Screen } from "../core/console/screen.ts";
import type { GlyphSource, Size } from "./glyphs.ts";

/** The part of a `Screen` that is drawn. */
export type Cells = Pick<Screen, "width" | "height" | "glyphs" | "fg" | "bg">;

/** A glyph's inked pixels: each one's offset from its cell's corner, then its colour and cover. */
interface Ink {
  readonly pixels: Int32Array;
  readonly ownColours: boolean;
}

const OPAQUE = 0xff000000;
const KEPT_INKS = 4096;

/** From 0xRRGGBB to the canvas's byte order, which on a word reads 0xBBGGRR. */
const toCanvasOrder = (rgb: number) => (rgb & 0xff) << 16 | rgb & 0xff00 | rgb >> 16;

/**
 * Paints cells into a pixel buffer of its own, and only those that have changed. A `fillText` for
 * each cell takes several frames for a large grid, and blurs at fractional pixel ratios.
 */
export class CellPainter {
  readonly #context: CanvasRenderingContext2D;
  readonly #source: GlyphSource;
  readonly #cell: Size;
  readonly #image: ImageData;
  readonly #pixels: Int32Array;
  /** Each cell's glyph, foreground and background as last painted. */
  readonly #painted: Int32Array;
  readonly #inks = new Map<number, Ink>();
  readonly #scratch: OffscreenCanvasRenderingContext2D;

  constructor(canvas: HTMLCanvasElement, source: GlyphSource, cell: Size, cells: Size) {
    canvas.width = cell.width * cells.width;
    canvas.height = cell.height * cells.height;
    this.#context = canvas.getContext("2d", { alpha: false })!;
    this.#source = source;
    this.#cell = cell;
    this.#image = new ImageData(canvas.width, canvas.height);
    this.#pixels = new Int32Array(this.#image.data.buffer);
    this.#painted = new Int32Array(cells.width * cells.height * 3).fill(-1);
    this.#scratch = new OffscreenCanvas(cell.width, cell.height)
      .getContext("2d", { willReadFrequently: true })!;
  }

  /** Takes cells of the size that it was made for. */
  paint({ width, height, glyphs, fg, bg }: Cells): void {
    const painted = this.#painted;
    for (let y = 0, cell = 0; y < height; y++) {
      for (let x = 0; x < width; x++, cell++) {
        const glyph = glyphs[cell], ink = fg[cell], paper = bg[cell], at = cell * 3;
        if (painted[at] === glyph && painted[at + 1] === ink && painted[at + 2] === paper) continue;
        painted[at] = glyph;
        painted[at + 1] = ink;
        painted[at + 2] = paper;
        this.#paintCell(x, y, glyph, toCanvasOrder(ink), toCanvasOrder(paper));
      }
    }
    this.#context.putImageData(this.#image, 0, 0);
  }

  #paintCell(x: number, y: number, glyph: number, fg: number, bg: number): void {
    const { width, height } = this.#cell, stride = this.#image.width, target = this.#pixels;
    const corner = y * height * stride + x * width, paper = OPAQUE | bg;
    for (let start = corner, end = corner + height * stride; start < end; start += stride) {
      for (let at = start; at < start + width; at++) target[at] = paper;
    }
    const { pixels, ownColours } = this.#inks.get(glyph) ?? this.#learn(glyph);
    for (let at = 0; at < pixels.length; at += 2) {
      const colour = ownColours ? pixels[at + 1] : fg, alpha = pixels[at + 1] >>> 24;
      const cover = alpha + (alpha >> 7), rest = 256 - cover;
      // Red and blue lie far enough apart to be blended in one multiplication.
      const redBlue = Math.imul(colour & 0xff00ff, cover) + Math.imul(bg & 0xff00ff, rest) >> 8;
      const green = (colour & 0xff00) * cover + (bg & 0xff00) * rest >> 8;
      target[corner + pixels[at]] = OPAQUE | redBlue & 0xff00ff | green & 0xff00;
    }
  }

  #learn(glyph: number): Ink {
    const { width, height } = this.#cell, stride = this.#image.width;
    this.#scratch.reset();
    const ownColours = this.#source.draw(this.#scratch, glyph);
    const drawn = new Int32Array(this.#scratch.getImageData(0, 0, width, height).data.buffer);
    const pixels = [...drawn].flatMap((pixel, at) => {
      if (pixel >>> 24 === 0) return [];
      // A grey pixel of a tinted glyph covers less.
      const shaded = Math.round((pixel >>> 24) * (pixel >> 8 & 0xff) / 255) << 24;
      return [Math.floor(at / width) * stride + at % width, ownColours ? pixel : shaded];
    });
    if (this.#inks.size >= KEPT_INKS) this.#inks.clear();
    const ink = { pixels: Int32Array.from(pixels), ownColours };
    this.#inks.set(glyph, ink);
    return ink;
  }
}
