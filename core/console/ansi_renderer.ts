import { WIDE_TAIL } from "../text/width.ts";
import { rowInColumns } from "./columns.ts";
import { type ColourDepth, Pen } from "./palette.ts";
import { BLANK, type Screen } from "./screen.ts";

/** What white text and a black background are drawn as. Either may be `TERMINAL_COLOUR`. */
export interface DefaultColours {
  readonly fg: number;
  readonly bg: number;
}

/** What a terminal shows. A blank has no foreground, so recolouring one is no change. */
interface Frame {
  readonly width: number;
  readonly glyphs: Uint32Array;
  readonly fg: Int32Array;
  readonly bg: Int32Array;
}

const SPACE = 0x20, NO_COLOUR = -2;

/** Turns screens into escape sequences that write only the cells that differ from the last one. */
export class AnsiRenderer {
  defaults: DefaultColours = BLANK;
  #shown: Frame | undefined;
  #pen: Pen;

  constructor(readonly depth: ColourDepth) {
    this.#pen = new Pen(depth);
  }

  /** Forgets what the terminal shows, so that the next render writes every cell. */
  invalidate(): void {
    this.#shown = undefined;
    this.#pen = new Pen(this.depth);
  }

  /** The output for a terminal of `size`, whose line wrapping is off. The screen is cut to fit. */
  render(screen: Screen, size: { width: number; height: number } = screen): string {
    const frame = this.#frameOf(screen, size.width, size.height);
    const resized = this.#shown?.width !== frame.width ||
      this.#shown.glyphs.length !== frame.glyphs.length;
    const changed = changedCells(frame, resized ? undefined : this.#shown);
    this.#shown = frame;
    // A colour costs more bytes than a move, so scattered cells are cheaper colour by colour.
    const byColour = changed.toSorted((a, b) =>
      frame.bg[a] - frame.bg[b] || frame.fg[a] - frame.fg[b]
    );
    const [best] = (resized ? [changed] : [changed, byColour]).map((cells) => {
      const pen = this.#pen.copy();
      return { pen, text: writeCells(frame, cells, pen) };
    }).sort((a, b) => a.text.length - b.text.length);
    this.#pen = best.pen;
    return best.text;
  }

  #frameOf(source: Screen, width: number, height: number): Frame {
    const screen = source.width === width && source.height === height
      ? source
      : source.copy({ x: 0, y: 0, width, height });
    const glyphs = new Uint32Array(width * height);
    for (let y = 0; y < height; y++) glyphs.set(rowInColumns(screen, y), y * width);
    const fg = new Int32Array(glyphs.length), bg = new Int32Array(glyphs.length);
    for (let at = 0; at < glyphs.length && this.depth !== "none"; at++) {
      if (glyphs[at] === WIDE_TAIL) continue;
      const front = screen.fg[at] === BLANK.fg ? this.defaults.fg : screen.fg[at];
      fg[at] = glyphs[at] === SPACE ? NO_COLOUR : front;
      bg[at] = screen.bg[at] === BLANK.bg ? this.defaults.bg : screen.bg[at];
    }
    return { width, glyphs, fg, bg };
  }
}

function changedCells({ glyphs, fg, bg }: Frame, shown: Frame | undefined): number[] {
  const changed = [];
  for (let at = 0; at < glyphs.length; at++) {
    if (glyphs[at] === WIDE_TAIL) continue;
    if (glyphs[at] !== shown?.glyphs[at] || fg[at] !== shown.fg[at] || bg[at] !== shown.bg[at]) {
      changed.push(at);
    }
  }
  return changed;
}

function writeCells({ width, glyphs, fg, bg }: Frame, cells: number[], pen: Pen): string {
  let text = "", column = NaN, row = NaN;
  for (const at of cells) {
    const x = at % width, y = (at - x) / width, glyph = String.fromCodePoint(glyphs[at]);
    text += shortestMove(column, row, x, y) +
      pen.select(fg[at] === NO_COLOUR ? undefined : fg[at], bg[at]);
    // Terminals disagree on what is wide: blank both cells, and assume nothing about the cursor.
    const wide = glyphs[at + 1] === WIDE_TAIL;
    text += wide ? ` \x1b[${x + 2}G \x1b[${x + 1}G${glyph}` : glyph;
    column = wide || x === width - 1 || !isSurelyNarrow(glyphs[at]) ? NaN : x + 1;
    row = y;
  }
  return text;
}

/** Latin, Greek, Cyrillic, boxes and blocks. */
function isSurelyNarrow(code: number): boolean {
  return code < 0x530 || (code >= 0x2500 && code < 0x25a0);
}

/** From a place that may be unknown, as NaN. */
function shortestMove(fromX: number, fromY: number, x: number, y: number): string {
  if (x === fromX && y === fromY) return "";
  const absolute = `\x1b[${y + 1}${x > 0 ? `;${x + 1}` : ""}H`;
  if (Number.isNaN(fromY)) return absolute;
  const steps = (count: number, letter: string) =>
    count === 0 ? "" : `\x1b[${count === 1 ? "" : count}${letter}`;
  const across = Number.isNaN(fromX)
    ? `\x1b[${x + 1}G`
    : x >= fromX
    ? steps(x - fromX, "C")
    : fromX - x < 4
    ? "\b".repeat(fromX - x)
    : steps(fromX - x, "D");
  const relative = steps(Math.abs(y - fromY), y > fromY ? "B" : "A") + across;
  return relative.length < absolute.length ? relative : absolute;
}
