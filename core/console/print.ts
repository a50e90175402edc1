import { checkKeys } from "../../base/checks.ts";
import { WIDE_TAIL } from "../text/width.ts";
import { whole } from "./checks.ts";
import { type Colour, toRgb } from "./colour.ts";
import { parseMarkup } from "./markup.ts";
import { type Across, type Area, columnOf, type Down, locate } from "./position.ts";
import type { Screen } from "./screen.ts";
import { layOut } from "./text_layout.ts";

/** How `screen.print` colours, wraps and aligns its text. */
export interface PrintOptions {
  /** The text's colour. Without it, the cells keep the one that they have. */
  readonly fg?: Colour;
  /** The colour behind the text. Without it, the cells keep the one that they have. */
  readonly bg?: Colour;
  /** The box that the text is wrapped, aligned and clipped in. It fits the text by default. */
  readonly width?: number;
  /** Lines past this many are left out. */
  readonly height?: number;
  /** Follows a named `x` by default, and is otherwise "left". */
  readonly align?: "left" | "center" | "right";
  /** `false` clips long lines. Without a `width`, lines wrap at the screen's edge. */
  readonly wrap?: boolean;
  /** `false` prints tags and backslashes as they are. */
  readonly markup?: boolean;
}

const OPTIONS = ["fg", "bg", "width", "height", "align", "wrap", "markup"];

export function print(
  screen: Screen,
  x: Across,
  y: Down,
  text: string,
  options: PrintOptions,
): Area {
  checkKeys("option", options, OPTIONS);
  const named = typeof x === "string";
  const room = whole(
    "a width",
    options.width ?? Math.max(0, screen.width - (named ? 0 : whole("a position", x))),
    0,
  );
  const spans = options.markup === false ? [{ text }] : parseMarkup(text);
  const lines = layOut(spans, options.wrap === false || room === 0 ? Infinity : room);
  const width = options.width ?? lines.reduce((most, line) => Math.max(most, line.length), 0);
  const box = locate({ x, y, width, height: options.height ?? lines.length }, screen);
  const [fg, bg] = [options.fg, options.bg].map((given) =>
    given === undefined ? given : toRgb(given)
  );
  const left = Math.max(0, box.x), right = Math.min(screen.width, box.x + width);

  lines.slice(0, box.height).forEach((line, row) => {
    const start = box.x + columnOf(options.align ?? (named ? x : "left"), line.length, width);
    for (
      let column = Math.max(left, start);
      column < Math.min(right, start + line.length);
      column++
    ) {
      const letter = line[column - start];
      const halved = (letter.code === WIDE_TAIL && column === left) ||
        (line[column - start + 1]?.code === WIDE_TAIL && column === right - 1);
      const glyph = halved ? " " : String.fromCodePoint(letter.code);
      screen.set(column, box.y + row, { glyph, fg: letter.fg ?? fg, bg: letter.bg ?? bg });
    }
  });
  return box;
}
