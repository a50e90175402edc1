import { checkFunction, checkKeys, checkText } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { fromCodePoints } from "../text/decode_text.ts";
import { columnsOf, harmless, WIDE_TAIL } from "../text/width.ts";
import { checkChoice, checkScreen, sizeProblem } from "./checks.ts";
import { type Colour, toRgb } from "./colour.ts";
import { type Across, type Area, type Down, locate, type Region } from "./position.ts";
import { print, type PrintOptions } from "./print.ts";

/** Colours are 0xRRGGBB. */
export interface Cell {
  /** One character. */
  readonly glyph: string;
  /** The glyph's colour. */
  readonly fg: number;
  /** The colour behind the glyph. */
  readonly bg: number;
}

/** The parts of a cell to change. */
export interface CellChange {
  /** Only its first character is used. */
  readonly glyph?: string;
  /** The glyph's colour. */
  readonly fg?: Colour;
  /** The colour behind the glyph. */
  readonly bg?: Colour;
}

/** Gives the change that `Screen.transform` makes to a cell, or nothing to leave it. */
export type Transformer = (cell: Cell, x: number, y: number) => CellChange | undefined;

export const BLANK: Cell = Object.freeze({ glyph: " ", fg: 0xffffff, bg: 0 });

const PARTS = ["glyph", "fg", "bg"];

/** A grid of cells, row by row. It feeds the terminal, the dashboard, snapshots and LED panels. */
export class Screen {
  /** Unicode code points. U+200B fills the second cell of a wide character that was printed. */
  readonly glyphs: Uint32Array;
  /** Each glyph's colour, as 0xRRGGBB. */
  readonly fg: Uint32Array;
  /** Each background, as 0xRRGGBB. */
  readonly bg: Uint32Array;

  /** A screen of spaces, white on black. */
  constructor(readonly width: number, readonly height: number) {
    const problem = sizeProblem(width, height);
    if (problem) throw new InputError(`Cannot make a screen: ${problem}`);
    this.glyphs = new Uint32Array(width * height).fill(32);
    this.fg = new Uint32Array(width * height).fill(BLANK.fg);
    this.bg = new Uint32Array(width * height);
  }

  /** Whether the cell lies on the screen. */
  contains(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  /** A cell outside is blank. */
  get(x: Across, y: Down): Cell {
    const index = this.#indexOf(x, y);
    if (index < 0) return BLANK;
    const glyph = String.fromCodePoint(this.glyphs[index]);
    return { glyph, fg: this.fg[index], bg: this.bg[index] };
  }

  /** Changes the parts given. Cells outside are clipped; a control character becomes U+FFFD. */
  set(x: Across, y: Down, cell: CellChange): void {
    const index = this.#indexOf(x, y);
    const { glyph, fg, bg } = cell ?? {};
    // A whole cell has no room for a misspelt part, and is the case that must be quick.
    if (glyph === undefined || fg === undefined || bg === undefined) {
      if (typeof cell !== "object" || cell === null) {
        throw new InputError(`Cannot use ${quoted(cell)} as a cell: give { glyph, fg, bg }`);
      }
      for (const part in cell) checkChoice("part of a cell", part, PARTS);
    }
    if (index < 0) return;
    if (glyph !== undefined) {
      checkText("a glyph", glyph);
      this.glyphs[index] = harmless(glyph.codePointAt(0) ?? 32);
    }
    if (fg !== undefined) this.fg[index] = toRgb(fg);
    if (bg !== undefined) this.bg[index] = toRgb(bg);
  }

  /** Changes every cell of a region, or of the whole screen. */
  fill(cell: CellChange, region?: Region): void {
    this.#eachCell(region, (x, y) => this.set(x, y, cell));
  }

  /** Makes a region, or the whole screen, spaces in white on black. */
  clear(region?: Region): void {
    this.fill(BLANK, region);
  }

  /** Passes each cell of a region, or of the whole screen, through the transformers in turn. */
  transform(transformers: Transformer | readonly Transformer[], region?: Region): void {
    const steps = [transformers].flat();
    for (const step of steps) checkFunction("a transformer", step);
    this.#eachCell(region, (x, y) => {
      for (const step of steps) this.set(x, y, step(this.get(x, y), x, y) ?? {});
    });
  }

  /** Prints text with inline colours, and returns the box that it took. */
  print(x: Across, y: Down, text: string, options: PrintOptions = {}): Area {
    return print(this, x, y, String(text), options);
  }

  /** Copies another screen onto this one, but for its cells on the `transparent` background. */
  draw(source: Screen, x: Across = 0, y: Down = 0, options: { transparent?: Colour } = {}): void {
    checkScreen(source);
    checkKeys("option", options, ["transparent"]);
    const key = options.transparent === undefined ? -1 : toRgb(options.transparent);
    const area = locate({ x, y, width: source.width, height: source.height }, this);
    const { glyphs, fg, bg } = source === this ? this.copy() : source;
    this.#eachCell(area, (column, row) => {
      const from = (row - area.y) * area.width + column - area.x, to = row * this.width + column;
      if (bg[from] === key) return;
      this.glyphs[to] = glyphs[from];
      this.fg[to] = fg[from];
      this.bg[to] = bg[from];
    });
  }

  /** A new screen that holds a region, or all, of this one. */
  copy(region?: Region): Screen {
    const { x, y, width, height } = this.#area(region);
    const copy = new Screen(width, height);
    copy.draw(this, -x, -y);
    return copy;
  }

  /** The glyphs alone: rows at full width, each ending in a newline. */
  toText(): string {
    let text = "";
    for (let y = 0; y < this.height; y++) {
      const row = this.glyphs.subarray(y * this.width, (y + 1) * this.width);
      text += `${fromCodePoints(row.includes(WIDE_TAIL) ? withoutTails(row) : row)}\n`;
    }
    return text;
  }

  #indexOf(x: Across, y: Down): number {
    const at = Number.isInteger(x) && Number.isInteger(y) ? undefined : locate({ x, y }, this);
    const column = at?.x ?? x as number, row = at?.y ?? y as number;
    return this.contains(column, row) ? row * this.width + column : -1;
  }

  #area(region: Region | undefined): Area {
    if (region) checkKeys("option", region, ["x", "y", "width", "height"]);
    return locate(region ?? { x: 0, y: 0, width: this.width, height: this.height }, this);
  }

  #eachCell(region: Region | undefined, visit: (x: number, y: number) => void): void {
    const area = this.#area(region);
    const right = Math.min(this.width, area.x + area.width);
    for (let y = Math.max(0, area.y); y < Math.min(this.height, area.y + area.height); y++) {
      for (let x = Math.max(0, area.x); x < right; x++) visit(x, y);
    }
  }
}

/** A tail whose wide character has been overwritten is a blank. */
function withoutTails(row: Uint32Array): Uint32Array {
  return row.filter((code, x) => code !== WIDE_TAIL || x === 0 || columnsOf(row[x - 1]) !== 2)
    .map((code) => code === WIDE_TAIL ? 32 : code);
}
