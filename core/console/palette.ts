/** How many colours a terminal takes. */
export const COLOUR_DEPTHS = ["true", "256", "16", "none"] as const satisfies ColourDepth[];
/** How many colours a terminal is sent. Colours that it lacks become the nearest that it has. */
export type ColourDepth = "true" | "256" | "16" | "none";

/** Stands for the terminal's own foreground or background. */
export const TERMINAL_COLOUR = -1;

/** The levels of each channel in xterm's 6×6×6 cube, which starts at colour 16. */
const CUBE = [0, 95, 135, 175, 215, 255];

function nearestOf256(red: number, green: number, blue: number): number {
  const distance = (r: number, g: number, b: number) =>
    (r - red) ** 2 + (g - green) ** 2 + (b - blue) ** 2;
  const [r, g, b] = [red, green, blue].map((level) =>
    level < 48 ? 0 : level < 115 ? 1 : Math.floor((level - 35) / 40)
  );
  // Colours 232–255 are the greys 8, 18 … 238.
  const step = Math.max(0, Math.min(23, Math.round(((red + green + blue) / 3 - 8) / 10)));
  const grey = 8 + step * 10;
  return distance(grey, grey, grey) < distance(CUBE[r], CUBE[g], CUBE[b])
    ? 232 + step
    : 16 + r * 36 + g * 6 + b;
}

/** Goes by hue and brightness, not distance: every terminal has its own idea of these sixteen. */
function nearestOf16(red: number, green: number, blue: number): number {
  const most = Math.max(red, green, blue), least = Math.min(red, green, blue);
  if (most < 48) return 0;
  if (most - least < most / 4) return most < 150 ? 8 : most < 224 ? 7 : 15;
  const middle = least + (most - least) * 0.4;
  return +(red > middle) | +(green > middle) << 1 | +(blue > middle) << 2 | +(most >= 224) << 3;
}

function parameter(rgb: number, depth: ColourDepth, base: 30 | 40): string {
  if (rgb === TERMINAL_COLOUR) return `${base + 9}`;
  const red = rgb >> 16, green = rgb >> 8 & 255, blue = rgb & 255;
  if (depth === "true") return `${base + 8};2;${red};${green};${blue}`;
  if (depth === "256") return `${base + 8};5;${nearestOf256(red, green, blue)}`;
  const index = nearestOf16(red, green, blue);
  return `${base + (index < 8 ? index : index + 52)}`;
}

/** Remembers the colours that a terminal has been given, and writes only what must change. */
export class Pen {
  #fg = NaN;
  #bg = NaN;
  #sentFg = "";
  #sentBg = "";

  constructor(readonly depth: ColourDepth) {}

  /** The escape sequence that selects these colours. A blank needs no foreground. */
  select(fg: number | undefined, bg: number): string {
    if (this.depth === "none" || (bg === this.#bg && (fg === undefined || fg === this.#fg))) {
      return "";
    }
    const changes = [];
    const back = parameter(bg, this.depth, 40);
    const front = fg === undefined ? this.#sentFg : this.#legible(fg, bg);
    if (front !== this.#sentFg) changes.push(this.#sentFg = front);
    if (back !== this.#sentBg) changes.push(this.#sentBg = back);
    this.#fg = fg ?? NaN;
    this.#bg = bg;
    return changes.length > 0 ? `\x1b[${changes.join(";")}m` : "";
  }

  copy(): Pen {
    const pen = new Pen(this.depth);
    pen.#sentFg = this.#sentFg;
    pen.#sentBg = this.#sentBg;
    return pen;
  }

  /** Two colours that differ must not become one, or a dim wall would vanish. */
  #legible(fg: number, bg: number): string {
    const front = parameter(fg, this.depth, 30);
    if (this.depth !== "16" || fg === bg || front !== parameter(bg, "16", 30)) return front;
    return front === "30" ? "90" : "30";
  }
}
