import { checkKeys } from "../base/checks.ts";
import { InputError } from "../base/errors.ts";
import { quoted } from "../base/text.ts";
import type { Point } from "../core/grid/grid.ts";
import type { Input } from "../core/ui/input.ts";
import { CellPainter, type Cells } from "./cell_painter.ts";
import { type GlyphSource, monospace, type Size } from "./glyphs.ts";
import { type KeyFilter, keyOf, plainKeys } from "./keyboard.ts";
import { listenToPointer } from "./pointer.ts";

/** What a `CanvasDisplay` takes besides its element. */
export interface DisplayOptions {
  /** Hears keys, the mouse, taps as clicks and swipes as arrow keys, as a terminal gives them. */
  readonly onInput?: (input: Input) => void;
  /** Chooses the keys that `onInput` gets. By default, all that the browser has no use for. */
  readonly takesKey?: KeyFilter;
  /** Called when the element's size has changed. The last screen is then drawn again. */
  readonly onResize?: () => void;
  /** The monospace font by default. */
  readonly glyphs?: GlyphSource;
}

/** In CSS pixels. */
const TALLEST_CELL = 48;

/** Shows screens on a canvas, as large as fits the element that it is given and always crisp. */
export class CanvasDisplay {
  /** It lies in the middle of the element. */
  readonly canvas: HTMLCanvasElement = document.createElement("canvas");
  readonly #frame = document.createElement("div");
  readonly #glyphs: GlyphSource;
  readonly #listening = new AbortController();
  readonly #sizes: ResizeObserver;
  #room: Size;
  #painter: { layout: string; painter: CellPainter } | undefined;
  #shown: Cells | undefined;

  /** The element needs a height of its own: the display fills it, and never stretches it. */
  constructor(element: HTMLElement, options: DisplayOptions = {}) {
    if (!(element instanceof HTMLElement)) {
      throw new InputError(`Cannot put a display in ${quoted(element)}: give an element`);
    }
    checkKeys("display option", options, ["onInput", "takesKey", "onResize", "glyphs"]);
    this.#glyphs = options.glyphs ?? monospace;
    this.#frame.style.cssText =
      "display:grid;place-items:center;width:100%;height:100%;contain:strict;background:#000";
    this.canvas.style.imageRendering = "pixelated";
    this.#frame.append(this.canvas);
    element.append(this.#frame);
    this.#room = this.#measure();
    this.#sizes = new ResizeObserver(() => {
      this.#room = this.#measure();
      options.onResize?.();
      if (this.#shown) this.draw(this.#shown);
    });
    this.#sizes.observe(this.#frame);
    if (options.onInput) this.#listen(options.onInput, options.takesKey ?? plainKeys);
  }

  /** The element's size, in CSS pixels. */
  get room(): Size {
    return this.#room;
  }

  /** How many columns and rows fit, with cells that are about that many CSS pixels wide. */
  cellsThatFit(cellWidth: number): Size {
    const ratio = devicePixelRatio;
    const cell = this.#glyphs.cellFor({ width: cellWidth * ratio, height: TALLEST_CELL * ratio });
    const count = (side: keyof Size) =>
      Math.max(1, Math.floor(this.#room[side] * ratio / cell[side]));
    return { width: count("width"), height: count("height") };
  }

  /** Shows a screen, and paints only the cells that have changed. Give a panel's `render()`. */
  draw(screen: Cells): void {
    const { width, height } = this.#shown = screen, ratio = devicePixelRatio;
    if (width * height === 0 || this.#room.width === 0) return;
    const cell = this.#glyphs.cellFor({
      width: this.#room.width / width * ratio,
      height: Math.min(TALLEST_CELL, this.#room.height / height || TALLEST_CELL) * ratio,
    });
    const layout = [cell.width, cell.height, width, height, ratio].join();
    if (this.#painter?.layout !== layout) {
      this.#painter = { layout, painter: new CellPainter(this.canvas, this.#glyphs, cell, screen) };
      this.canvas.style.width = `${this.canvas.width / ratio}px`;
      this.canvas.style.height = `${this.canvas.height / ratio}px`;
    }
    this.#painter.painter.paint(screen);
  }

  /** Stops listening, and takes the canvas off the page. */
  close(): void {
    this.#listening.abort();
    this.#sizes.disconnect();
    this.#frame.remove();
  }

  #measure(): Size {
    return { width: this.#frame.clientWidth, height: this.#frame.clientHeight };
  }

  #listen(hear: (input: Input) => void, takesKey: KeyFilter): void {
    const { signal } = this.#listening;
    this.#frame.style.touchAction = "none";
    listenToPointer(this.#frame, (event) => this.#cellOf(event), hear, signal);
    addEventListener("keydown", (event) => {
      const key = keyOf(event);
      if (key === undefined || !takesKey(key, event)) return;
      event.preventDefault();
      hear({ type: "key", key });
    }, { signal });
  }

  #cellOf({ clientX, clientY }: MouseEvent): Point | undefined {
    const box = this.canvas.getBoundingClientRect(), { width = 0, height = 0 } = this.#shown ?? {};
    const x = Math.floor((clientX - box.left) / box.width * width);
    const y = Math.floor((clientY - box.top) / box.height * height);
    return x >= 0 && y >= 0 && x < width && y < height ? { x, y } : undefined;
  }
}
