import { checkKeys } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { checkScreen, sizeProblem, whole } from "../console/checks.ts";
import { type Colour, toRgb } from "../console/colour.ts";
import { type Cell, Screen } from "../console/screen.ts";
import { codePointOf, findGlyphIndex } from "../text/cp437.ts";

export const CELL_BYTES = 10, MAX_LAYERS = 9;
/** The background that makes a whole cell transparent. */
export const TRANSPARENT = 0xff00ff;

/** A cell of one layer of a picture. */
export interface PictureCell extends Cell {
  /** The glyph's place in a glyph sheet: CP437 up to 255. */
  readonly index: number;
  /** Whether the layers below show through it. */
  readonly transparent: boolean;
}

/** What `layer.set` changes in a cell. A field that is left out stays as it was. */
export interface PictureCellChange {
  /** A CP437 character, or a place in a glyph sheet. */
  readonly glyph?: string | number;
  /** The glyph's colour. */
  readonly fg?: Colour;
  /** The colour behind the glyph. */
  readonly bg?: Colour;
  /** A changed cell stops being transparent, unless this is true. */
  readonly transparent?: boolean;
}

/** One layer. It keeps the file's own cells, column by column, so that nothing is lost. */
export class Layer {
  readonly #view: DataView;

  /** `Picture` makes these, around the cells as a file holds them. */
  constructor(readonly width: number, readonly height: number, readonly bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** A cell. One outside the picture is an error. */
  get(x: number, y: number): PictureCell {
    const at = this.#offsetOf(x, y), index = this.#view.getUint32(at, true), bg = this.#bgAt(at);
    const glyph = String.fromCodePoint(codePointOf(index));
    return { glyph, index, fg: this.#fgAt(at), bg, transparent: bg === TRANSPARENT };
  }

  /** Changes the parts given. A character that CP437 lacks is an error. */
  set(x: number, y: number, change: PictureCellChange): void {
    checkKeys("option", change, ["glyph", "fg", "bg", "transparent", "index"]);
    const old = this.get(x, y);
    // A cell from `get` brings its index, which tells glyph 0 from the space that it shows as.
    const { index: given = old.index } = change as Partial<PictureCell>;
    const { glyph = given } = change;
    const same = glyph === String.fromCodePoint(codePointOf(given));
    const index = same
      ? given
      : typeof glyph === "number"
      ? checkIndex(glyph)
      : indexOf(glyph.codePointAt(0) ?? 32, x, y);
    const bg = change.transparent
      ? TRANSPARENT
      : toRgb(change.bg ?? (old.transparent ? 0 : old.bg));
    this.#write(this.#offsetOf(x, y), index, toRgb(change.fg ?? old.fg), bg);
  }

  /** Copies the cells that are not transparent onto a screen of the same size. */
  drawOn({ glyphs, fg, bg }: Screen): void {
    const { width, height } = this;
    // Bands of rows keep both the columns that are read and the rows that are written in the cache.
    for (let top = 0; top < height; top += 32) {
      const bottom = Math.min(top + 32, height);
      for (let x = 0; x < width; x++) {
        for (let y = top, at = (x * height + top) * CELL_BYTES; y < bottom; y++, at += CELL_BYTES) {
          const background = this.#bgAt(at), to = y * width + x;
          if (background === TRANSPARENT) continue;
          glyphs[to] = codePointOf(this.#view.getUint32(at, true));
          fg[to] = this.#fgAt(at);
          bg[to] = background;
        }
      }
    }
  }

  /** Replaces every cell by that of a screen of the same size. */
  copyFrom({ glyphs, fg, bg }: Screen): void {
    for (let x = 0, at = 0; x < this.width; x++) {
      for (let y = 0, from = x; y < this.height; y++, at += CELL_BYTES, from += this.width) {
        // A screen's magenta is a colour like any other, so it must not turn into a hole.
        const background = bg[from] === TRANSPARENT ? TRANSPARENT - 1 : bg[from];
        this.#write(at, indexOf(glyphs[from], x, y), fg[from], background);
      }
    }
  }

  /** Makes every cell transparent. */
  clear(): void {
    for (let at = 0; at < this.bytes.length; at += CELL_BYTES) this.#write(at, 32, 0, TRANSPARENT);
  }

  #fgAt(at: number): number {
    return this.#view.getUint32(at + 4) >>> 8;
  }

  #bgAt(at: number): number {
    return this.#view.getUint32(at + 6) & 0xffffff;
  }

  #write(at: number, index: number, fg: number, bg: number): void {
    this.#view.setUint32(at, index, true);
    this.#view.setUint32(at + 4, fg << 8 | bg >> 16);
    this.#view.setUint16(at + 8, bg);
  }

  #offsetOf(x: number, y: number): number {
    if (whole("a column", x, 0) >= this.width || whole("a row", y, 0) >= this.height) {
      throw new InputError(
        `Cannot reach (${x}, ${y}): the picture is ${this.width}×${this.height}`,
      );
    }
    return (x * this.height + y) * CELL_BYTES;
  }
}

function checkIndex(index: number): number {
  if (index >>> 0 === index) return index;
  throw new InputError(`Cannot use ${index} as a glyph: it must be a whole number of 32 bits`);
}

function indexOf(code: number, x: number, y: number): number {
  const index = findGlyphIndex(code);
  if (index !== undefined) return index;
  throw new InputError(
    `Cannot put "${String.fromCodePoint(code)}" at (${x}, ${y}) in a REXPaint picture: ` +
      "CP437 has no such glyph\nUse another glyph, or a format that takes any, such as .json.",
  );
}

/** A REXPaint picture: 1 to 9 layers of one size, the first at the bottom. */
export class Picture {
  /** The file's format version, which is negative. */
  version: number = -1;
  readonly #layers: Layer[] = [];

  /** Takes a number of transparent layers, or each layer's cells as a file holds them. */
  constructor(readonly width: number, readonly height: number, layers: number | Uint8Array[] = 1) {
    const problem = sizeProblem(whole("a width", width, 1), whole("a height", height, 1));
    if (problem) throw new InputError(`Cannot make a picture: ${problem}`);
    if (Array.isArray(layers)) {
      this.#layers = layers.map((bytes) => new Layer(width, height, bytes));
      return;
    }
    for (let left = whole("a layer count", layers, 1); left > 0; left--) this.addLayer();
  }

  /** A picture of one layer that shows the screen. */
  static fromScreen(screen: Screen): Picture {
    checkScreen(screen);
    const { width, height } = screen;
    const picture = new Picture(width, height, [new Uint8Array(width * height * CELL_BYTES)]);
    picture.layers[0].copyFrom(screen);
    return picture;
  }

  /** From the bottom up. */
  get layers(): readonly Layer[] {
    return this.#layers;
  }

  /** Puts a transparent layer on top. */
  addLayer(): Layer {
    if (this.#layers.length === MAX_LAYERS) {
      throw new InputError(`Cannot add a layer: a REXPaint picture has ${MAX_LAYERS} at most`);
    }
    const { width, height } = this;
    const layer = new Layer(width, height, new Uint8Array(width * height * CELL_BYTES));
    layer.clear();
    this.#layers.push(layer);
    return layer;
  }

  /** Draws the layers first to last. A cell that none covers is black. */
  flatten(): Screen {
    const screen = new Screen(this.width, this.height);
    for (const layer of this.#layers) layer.drawOn(screen);
    return screen;
  }
}
