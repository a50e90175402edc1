import { whole } from "../console/checks.ts";
import type { Screen } from "../console/screen.ts";
import { textWidth } from "../text/width.ts";
import { type Input, isCharacter, isClick } from "./input.ts";
import type { Theme } from "./theme.ts";
import { AS_TEXT, Widget, type WidgetOptions } from "./widget.ts";

/** What a `TextBox` starts with, and whom it tells. */
export interface TextBoxOptions extends WidgetOptions {
  /** In cells. Longer text scrolls. */
  readonly width: number;
  /** The text at the start: none by default. */
  readonly value?: string;
  /** Shown while it is empty. */
  readonly placeholder?: string;
  /** In characters; 1,000 by default. */
  readonly maxLength?: number;
  /** Called after each edit that the user makes. */
  readonly onChange?: (value: string) => void;
  /** Called on Enter. */
  readonly onSubmit?: (value: string) => void;
}

/** One line of text to edit, which scrolls sideways to keep the caret in view. */
export class TextBox extends Widget {
  /** In cells. The text may be longer. */
  readonly width: number;
  /** One row. */
  readonly height = 1;
  readonly #options: TextBoxOptions;
  readonly #maxLength: number;
  #characters: string[] = [];
  #caret = 0;
  #firstShown = 0;

  /** Put it in a form with `form.place`. */
  constructor(options: TextBoxOptions) {
    super(options, ["width", "value", "placeholder", "maxLength", "onChange", "onSubmit"]);
    this.width = whole("a text box's width", options.width, 1);
    this.#maxLength = whole("a length", options.maxLength ?? 1000, 0);
    this.#options = options;
    this.value = options.value ?? "";
  }

  /** The text. Setting it moves the caret to its end, and does not call `onChange`. */
  get value(): string {
    return this.#characters.join("");
  }

  set value(text: string) {
    this.#characters = [...text.replace(/[\t\r\n]/g, " ")].slice(0, this.#maxLength);
    this.#firstShown = 0;
    this.#moveCaret(Infinity);
  }

  /** Draws the text or the placeholder, and the caret while it has the focus. */
  draw(screen: Screen, theme: Theme, focused: boolean): void {
    screen.fill({ glyph: " ", fg: theme.text, bg: focused ? theme.focus : theme.field });
    if (this.value) screen.print(0, 0, this.#characters.slice(this.#firstShown).join(""), AS_TEXT);
    else screen.print(0, 0, this.#options.placeholder ?? "", { ...AS_TEXT, fg: theme.muted });
    if (!focused) return;
    const x = this.#columnOf(this.#caret), { glyph } = screen.get(x, 0);
    // The underscore shows the caret also where there are no colours.
    screen.set(x, 0, { glyph: glyph === " " ? "_" : glyph, fg: theme.background, bg: theme.text });
  }

  /** Takes characters, editing keys, and a click that moves the caret. */
  handle(input: Input): boolean {
    if (input.type === "key") return this.#press(input.key);
    if (!isClick(input)) return false;
    let at = this.#firstShown;
    while (at < this.#characters.length && this.#columnOf(at + 1) <= input.x) at++;
    this.#moveCaret(at);
    return true;
  }

  #press(key: string): boolean {
    const caret = this.#caret;
    if (isCharacter(key)) this.#replace(caret, caret, key);
    else if (key === "backspace") this.#replace(Math.max(0, caret - 1), caret);
    else if (key === "delete") this.#replace(caret, caret + 1);
    else if (key === "ctrl+u") this.#replace(0, caret);
    else if (key === "ctrl+k") this.#replace(caret, Infinity);
    else if (key === "left" || key === "right") this.#moveCaret(caret + (key === "left" ? -1 : 1));
    else if (key === "home" || key === "ctrl+a") this.#moveCaret(0);
    else if (key === "end" || key === "ctrl+e") this.#moveCaret(Infinity);
    else if (key === "enter" && this.#options.onSubmit) this.#options.onSubmit(this.value);
    else return false;
    return true;
  }

  #replace(from: number, to: number, ...typed: string[]): void {
    const changed = this.#characters.toSpliced(from, to - from, ...typed);
    if (changed.length > this.#maxLength || changed.length === this.#characters.length) return;
    this.#characters = changed;
    this.#moveCaret(from + typed.length);
    this.#options.onChange?.(this.value);
  }

  #moveCaret(to: number): void {
    this.#caret = Math.max(0, Math.min(to, this.#characters.length));
    this.#firstShown = Math.min(this.#firstShown, Math.max(0, this.#caret - 1));
    while (this.#columnOf(this.#caret) >= this.width) this.#firstShown++;
  }

  #columnOf(index: number): number {
    return textWidth(this.#characters.slice(this.#firstShown, index).join(""));
  }
}
