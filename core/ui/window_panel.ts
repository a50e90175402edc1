import { checkKeys } from "../../base/checks.ts";
import { checkChoice, whole } from "../console/checks.ts";
import { type Area, isInside, type Region } from "../console/position.ts";
import { Screen } from "../console/screen.ts";
import { type Input, relativeTo, rowsMoved } from "./input.ts";
import { Panel, type PanelOptions } from "./panel.ts";
import { DEFAULT_THEME, type Theme } from "./theme.ts";

/** The corners clockwise from the top left, then the horizontal and the vertical line. */
const BORDERS = {
  single: "┌┐┘└─│",
  double: "╔╗╝╚═║",
  rounded: "╭╮╯╰─│",
  ascii: "++++-|",
  none: "",
};

/** How a `WindowPanel` looks. Its `width` and `height` include the border. */
export interface WindowOptions extends PanelOptions {
  /** "single" by default. With "none", the content fills the window. */
  readonly border?: "single" | "double" | "rounded" | "ascii" | "none";
  /** Plain text in the top border. */
  readonly title?: string;
  /** Plain text in the bottom border. */
  readonly footer?: string;
  /** The size to draw on, where that is more than the window shows at once. */
  readonly content?: { readonly width?: number; readonly height?: number };
  /** The colours that differ from the default theme's. */
  readonly theme?: Partial<Theme>;
}

/** A panel that shows its cells through a border, and scrolls. Its options' size is the outer one. */
export class WindowPanel extends Panel {
  /** Plain text in the top border. */
  title: string;
  /** Plain text in the bottom border. */
  footer: string;
  /** The colours of its border, content and widgets. */
  readonly theme: Theme;
  /** Where the content shows, within the border. */
  readonly view: Area;
  readonly #border: string;
  #scrollX = 0;
  #scrollY = 0;

  /** A window with a single border, unless the options say otherwise. */
  constructor(
    { border = "single", title = "", footer = "", content = {}, theme = {}, ...panel }:
      WindowOptions,
  ) {
    checkKeys("option", content, ["width", "height"]);
    checkKeys("option", theme, Object.keys(DEFAULT_THEME));
    const inset = checkChoice("border", border, Object.keys(BORDERS)) === "none" ? 0 : 1;
    const width = whole("a window's width", panel.width, 2 * inset) - 2 * inset;
    const height = whole("a window's height", panel.height, 2 * inset) - 2 * inset;
    super({
      ...panel,
      width: Math.max(width, content.width ?? 0),
      height: Math.max(height, content.height ?? 0),
    });
    this.title = title;
    this.footer = footer;
    this.theme = { ...DEFAULT_THEME, ...theme };
    this.view = { x: inset, y: inset, width, height };
    this.#border = BORDERS[border];
    this.clear();
  }

  /** The size of the view with its border. */
  override get outerSize(): { width: number; height: number } {
    const { x, y, width, height } = this.view;
    return { width: width + 2 * x, height: height + 2 * y };
  }

  /** The content's cell at the view's top left. */
  get scroll(): { x: number; y: number } {
    return { x: this.#scrollX, y: this.#scrollY };
  }

  /** Scrolls as far toward that cell as the content goes. */
  scrollTo(x: number, y: number): void {
    const within = (to: number, most: number) =>
      whole("a position", Math.max(0, Math.min(to, most)));
    this.#scrollX = within(x, this.width - this.view.width);
    this.#scrollY = within(y, this.height - this.view.height);
  }

  /** Scrolls right and down, or left and up for negative numbers. */
  scrollBy(columns: number, rows: number): void {
    this.scrollTo(this.#scrollX + columns, this.#scrollY + rows);
  }

  /** Makes a region, or all of the content, spaces in the theme's colours. */
  override clear(region?: Region): void {
    this.fill({ glyph: " ", fg: this.theme.text, bg: this.theme.background }, region);
  }

  /** The part of the content that is in view, within the border. */
  override render(): Screen {
    const { view, outerSize } = this;
    const content = super.render();
    this.drawOver(content);
    const screen = new Screen(outerSize.width, outerSize.height);
    if (this.#border) this.#drawBorder(screen);
    screen.draw(content.copy({ ...view, ...this.scroll }), view.x, view.y);
    return screen;
  }

  /** What its content leaves unused scrolls it: arrows, page keys, Home, End and the wheel. */
  override handle(input: Input): boolean {
    const inView = input.type !== "mouse" || isInside(this.view, input.x, input.y);
    const origin = { x: this.view.x - this.#scrollX, y: this.view.y - this.#scrollY };
    if (inView && this.handleInside(relativeTo(input, origin))) return true;
    const before = this.scroll;
    const columns = input.type === "key" ? +(input.key === "right") - +(input.key === "left") : 0;
    this.scrollBy(columns, rowsMoved(input, this.view.height) ?? 0);
    return before.x !== this.#scrollX || before.y !== this.#scrollY;
  }

  /** For a subclass to draw on a copy of the content, before each render. */
  protected drawOver(_content: Screen): void {}

  /** Takes input in the content's own coordinates. */
  protected handleInside(input: Input): boolean {
    return super.handle(input);
  }

  #drawBorder(screen: Screen): void {
    const [topLeft, topRight, bottomRight, bottomLeft, across, down] = this.#border;
    const { view, theme } = this;
    screen.fill({ glyph: across, fg: theme.muted, bg: theme.background });
    screen.fill({ glyph: down }, { x: 0, y: 1, width: screen.width, height: view.height });
    screen.set("left", "top", { glyph: topLeft });
    screen.set("right", "top", { glyph: topRight });
    screen.set("right", "bottom", { glyph: bottomRight });
    screen.set("left", "bottom", { glyph: bottomLeft });
    const label = { width: Math.max(0, view.width - 2), height: 1, wrap: false, markup: false };
    if (this.title) screen.print(2, "top", ` ${this.title} `, { ...label, fg: theme.accent });
    if (this.footer) screen.print(2, "bottom", ` ${this.footer} `, label);
    if (this.height > view.height) {
      const share = this.#scrollY / (this.height - view.height);
      screen.set("right", 1 + Math.round(share * (view.height - 1)), { glyph: "█" });
    }
  }
}
