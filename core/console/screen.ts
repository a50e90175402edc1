import { type Colour, toRgb } from "./colour.ts";

/** Colours are 0xRRGGBB. */
export interface Cell {
  readonly glyph: string;
  readonly fg: number;
  readonly bg: number;
}

/** A grid of cells, row by row. It feeds the terminal, the dashboard, snapshots and LED panels. */
export class Screen {
  /** Unicode code points. */
  readonly glyphs: Uint32Array;
  readonly fg: Uint32Array;
  readonly bg: Uint32Array;

  constructor(readonly width: number, readonly height: number) {
    this.glyphs = new Uint32Array(width * height).fill(32);
    this.fg = new Uint32Array(width * height).fill(0xffffff);
    this.bg = new Uint32Array(width * height);
  }

  contains(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  get(x: number, y: number): Cell {
    if (!this.contains(x, y)) return { glyph: " ", fg: 0xffffff, bg: 0 };
    const index = y * this.width + x;
    const glyph = String.fromCodePoint(this.glyphs[index]);
    return { glyph, fg: this.fg[index], bg: this.bg[index] };
  }

  /** Changes the parts given. Cells outside are clipped; a control character becomes U+FFFD. */
  set(x: number, y: number, cell: { glyph?: string; fg?: Colour; bg?: Colour }): void {
    if (!this.contains(x, y)) return;
    const index = y * this.width + x;
    if (cell.glyph !== undefined) {
      const code = cell.glyph.codePointAt(0) ?? 32;
      this.glyphs[index] = code < 32 || (code >= 0x7f && code < 0xa0) ? 0xfffd : code;
    }
    if (cell.fg !== undefined) this.fg[index] = toRgb(cell.fg);
    if (cell.bg !== undefined) this.bg[index] = toRgb(cell.bg);
  }

  /** The glyphs alone: rows at full width, each ending in a newline. */
  toText(): string {
    let text = "";
    for (let start = 0; start < this.glyphs.length; start += this.width) {
      text += `${String.fromCodePoint(...this.glyphs.subarray(start, start + this.width))}\n`;
    }
    return text;
  }
}
