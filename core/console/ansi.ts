import { unknownName } from "../../base/checks.ts";
import { WIDE_TAIL } from "../text/width.ts";
import { checkScreen } from "./checks.ts";
import { rowInColumns } from "./columns.ts";
import { COLOUR_DEPTHS, type ColourDepth, Pen } from "./palette.ts";
import type { Screen } from "./screen.ts";

export type { ColourDepth };

/** A whole screen as printable lines. Each ends with the colours reset, and a newline. */
export function toAnsi(screen: Screen, depth: ColourDepth = "true"): string {
  checkScreen(screen);
  return [...ansiLines(screen, depth)].join("");
}

/** The lines of `toAnsi` one by one, cut to `width` columns. */
export function* ansiLines(
  screen: Screen,
  depth: ColourDepth,
  width = Infinity,
): Generator<string> {
  if (!COLOUR_DEPTHS.includes(depth)) throw unknownName("colour depth", depth, COLOUR_DEPTHS);
  for (let y = 0; y < screen.height; y++) {
    const pen = new Pen(depth), parts = [];
    const row = rowInColumns(screen, y, Math.min(width, screen.width));
    for (let x = 0, at = y * screen.width; x < row.length; x++, at++) {
      if (row[x] === WIDE_TAIL) continue;
      const colours = pen.select(row[x] === 0x20 ? undefined : screen.fg[at], screen.bg[at]);
      parts.push(colours + String.fromCodePoint(row[x]));
    }
    yield parts.join("") + (depth === "none" ? "\n" : "\x1b[0m\n");
  }
}
