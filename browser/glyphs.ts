// Where glyphs come from: the monospace font, or a glyph sheet.
import type { GlyphSheet } from "../core/maps/glyph_sheet.ts";
import { findGlyphIndex } from "../core/text/cp437.ts";

/** In pixels or in cells. */
export interface Size {
  /** Across. */
  readonly width: number;
  /** Down. */
  readonly height: number;
}

/** What a display draws its glyphs with. */
export interface GlyphSource {
  /** The largest cell that fits a box and stays crisp, all in device pixels. */
  cellFor(box: Size): Size;
  /** Fills the context's canvas with a glyph. Returns whether it has colours of its own. */
  draw(context: OffscreenCanvasRenderingContext2D, codePoint: number): boolean;
}

const FAMILY = 'ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace';
const ASPECT = 0.6;

/** Blocks and box drawing are stretched to meet their neighbours. */
const joins = (codePoint: number) => codePoint >= 0x2500 && codePoint <= 0x259f;

/** The system's monospace font. */
export const monospace: GlyphSource = {
  cellFor(box) {
    const width = Math.max(1, Math.floor(Math.min(box.width, box.height * ASPECT)));
    return { width, height: Math.round(width / ASPECT) };
  },
  draw(context, codePoint) {
    const { width, height } = context.canvas;
    const glyph = String.fromCodePoint(codePoint);
    context.fillStyle = "#fff";
    context.font = `${height * 0.92}px ${FAMILY}`;
    if (joins(codePoint)) {
      const { width: across, actualBoundingBoxAscent: up, actualBoundingBoxDescent: down } = context
        .measureText("█");
      context.setTransform(width / across, 0, 0, (height + 2) / (up + down), 0, -1);
      context.fillText(glyph, 0, up);
    } else {
      context.textAlign = "center";
      context.fillText(glyph, width / 2, Math.round(height * 0.79), width);
    }
    return false;
  },
};

/** A sheet's glyphs, and the monospace font's for those that it lacks. */
export async function sheetGlyphs(font: GlyphSheet): Promise<GlyphSource> {
  const { cellWidth, cellHeight, columns, rows, pixels } = font;
  const image = await createImageBitmap(new ImageData(pixels, font.width, font.height));
  return {
    // Scaled by a whole number where it fits, so that the sheet's pixels stay square.
    cellFor(box) {
      const fit = Math.min(box.width / cellWidth, box.height / cellHeight);
      const scaled = (side: number) => Math.max(1, Math.floor(side * (Math.floor(fit) || fit)));
      return { width: scaled(cellWidth), height: scaled(cellHeight) };
    },
    draw(context, codePoint) {
      const { width, height } = context.canvas;
      const index = findGlyphIndex(codePoint) ?? Infinity;
      if (index >= columns * rows) return monospace.draw(context, codePoint);
      const x = index % columns * cellWidth, y = Math.floor(index / columns) * cellHeight;
      context.imageSmoothingEnabled = width < cellWidth;
      context.drawImage(image, x, y, cellWidth, cellHeight, 0, 0, width, height);
      return font.colouredGlyphs.includes(index);
    },
  };
}
