import type { GlyphSheet, GlyphSheetOptions } from "../../core/maps/glyph_sheet.ts";
import { readInputFile } from "../../hw/read_input_file.ts";
import { namingFile } from "./naming_file.ts";

const LIMIT_BYTES = 32e6;

/** Reads a PNG glyph sheet. Without `cell`, the file's name or its glyphs give the cell size. */
export async function loadGlyphSheet(
  path: string | URL,
  options: GlyphSheetOptions = {},
): Promise<GlyphSheet> {
  const bytes = await readInputFile(path, LIMIT_BYTES);
  const { parseGlyphSheet } = await import("../../core/maps/glyph_sheet.ts");
  return await namingFile(
    path,
    () => parseGlyphSheet(bytes, { fileName: String(path), ...options }),
  );
}
