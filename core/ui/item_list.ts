import { whole } from "../console/checks.ts";
import type { Colour } from "../console/colour.ts";
import type { Screen } from "../console/screen.ts";
import { textWidth } from "../text/width.ts";
import { type Input, isClick, rowsMoved } from "./input.ts";
import type { Theme } from "./theme.ts";
import { AS_TEXT, Widget, type WidgetOptions } from "./widget.ts";

/** A row of a menu or checklist: its text, or an object that holds that and whatever you like. */
export type ListItem = string | {
  readonly label: string;
  readonly glyph?: string;
  readonly colour?: Colour;
};

/** What a menu and a checklist both take. */
export interface ListOptions<Item extends ListItem> extends WidgetOptions {
  /** The rows, from the top. */
  readonly items: readonly Item[];
  /** It fits its items by default, and scrolls where it is lower. */
  readonly width?: number;
  /** In rows. A list that is lower than its items scrolls. */
  readonly height?: number;
  /** Gives the first 52 items the shortcut keys a–z and A–Z. */
  readonly letters?: boolean;
}

const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** What a menu and a checklist share: rows, a cursor, scrolling and shortcut letters. */
export abstract class ItemList<Item extends ListItem> extends Widget {
  /** The rows, from the top. */
  readonly items: readonly Item[];
  /** In cells. By default it fits the widest row. */
  readonly width: number;
  /** How many rows show at once. */
  readonly height: number;
  readonly #letters: string;
  #cursor = 0;
  #firstShown = 0;

  /** @internal */
  constructor(options: ListOptions<Item>, known: string[], markWidth: number) {
    super(options, ["items", "width", "height", "letters", ...known]);
    this.items = [...options.items];
    this.#letters = options.letters ? LETTERS.slice(0, this.items.length) : "";
    const widest = this.items.map(partsOf)
      .reduce(
        (most, { label, glyph }) => Math.max(most, textWidth(glyph ? `${glyph} ${label}` : label)),
        0,
      );
    const fitting = 2 + (options.letters ? 2 : 0) + markWidth + widest + 2;
    this.width = whole("a list's width", options.width ?? fitting, 1);
    this.height = whole(
      "a list's height",
      options.height ?? Math.max(1, this.items.length),
      1,
    );
  }

  /** The index of the item under the cursor. */
  get cursor(): number {
    return this.#cursor;
  }

  set cursor(index: number) {
    this.#cursor = whole("an index", Math.max(0, Math.min(index, this.items.length - 1)));
    this.#firstShown = Math.min(
      this.#cursor,
      Math.max(this.#firstShown, this.#cursor - this.height + 1),
    );
  }

  /** Draws the rows in view, with an arrow where there are more. */
  draw(screen: Screen, theme: Theme, focused: boolean): void {
    const end = this.#firstShown + this.height;
    this.items.slice(this.#firstShown, end).forEach((item, y) => {
      const index = this.#firstShown + y, current = index === this.#cursor;
      const { label, glyph, colour } = partsOf(item);
      const bg = current && focused ? theme.focus : undefined;
      screen.fill({ glyph: " ", bg }, { x: 0, y, width: this.width });
      let x = 0;
      const write = (text: string, fg: Colour) =>
        x += screen.print(x, y, text, { ...AS_TEXT, fg }).width;
      write(current && focused ? "> " : "  ", theme.accent);
      if (this.#letters) write(`${this.#letters[index] ?? " "} `, theme.accent);
      write(this.markOf(index), theme.text);
      if (glyph) write(`${glyph} `, colour ?? theme.text);
      write(label, glyph ? theme.text : colour ?? theme.text);
    });
    if (this.#firstShown > 0) screen.set("right", "top", { glyph: "↑", fg: theme.muted });
    if (end < this.items.length) screen.set("right", "bottom", { glyph: "↓", fg: theme.muted });
  }

  /** Moves the cursor, or chooses a row by Enter, space, a click or its letter. */
  handle(input: Input): boolean {
    const moved = rowsMoved(input, this.height), before = this.#cursor;
    if (moved !== undefined) {
      this.cursor += moved;
      return this.#cursor !== before;
    }
    const index = this.#indexMeant(input);
    if (index < 0 || index >= this.items.length) return false;
    this.cursor = index;
    this.activate(index);
    return true;
  }

  /** What stands before an item's text. */
  protected abstract markOf(index: number): string;

  /** Called when the user chooses a row. */
  protected abstract activate(index: number): void;

  #indexMeant(input: Input): number {
    if (isClick(input)) return this.#firstShown + input.y;
    if (input.type !== "key") return -1;
    return ["enter", " "].includes(input.key)
      ? this.#cursor
      : [...this.#letters].indexOf(input.key);
  }
}

function partsOf(item: ListItem): Exclude<ListItem, string> {
  return typeof item === "string" ? { label: item } : item;
}
