import { isSheetOnly } from "../text/cp437.ts";
import { columnsOf, harmless, WIDE_TAIL } from "../text/width.ts";
import type { Screen } from "./screen.ts";

/** What a wide glyph may hide of the cell to its right: its own tail, a blank or a floor dot. */
const COVERABLE = [WIDE_TAIL, 0x20, 0x2e, 0xb7];
const QUESTION_MARK = 0x3f;

/**
 * The first `width` cells of a row as a terminal can show them, one column to a cell. `WIDE_TAIL`
 * marks a cell that a wide glyph covers; a glyph that cannot keep to the grid gets a stand-in.
 */
export function rowInColumns(screen: Screen, y: number, width = screen.width): Uint32Array {
  const row = screen.glyphs.slice(y * screen.width, y * screen.width + width);
  for (let x = 0; x < width; x++) {
    if (row[x] >= 0x20 && row[x] < 0x7f) continue;
    const code = row[x] = row[x] === WIDE_TAIL ? 0x20 : harmless(row[x]);
    const columns = columnsOf(code);
    if (columns === 2 && COVERABLE.includes(row[x + 1])) row[++x] = WIDE_TAIL;
    else if (columns !== 1 || isSheetOnly(code)) row[x] = narrowStandIn(code);
  }
  return row;
}

/** "＃" has the narrow twin "#"; most wide glyphs have none. */
function narrowStandIn(code: number): number {
  const twin = String.fromCodePoint(code).normalize("NFKC");
  return /^[ -~]$/.test(twin) ? twin.charCodeAt(0) : QUESTION_MARK;
}
