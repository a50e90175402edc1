import type { Screen } from "../console/screen.ts";
import { textWidth } from "../text/width.ts";
import { type Input, isClick } from "./input.ts";
import type { Theme } from "./theme.ts";
import { AS_TEXT, Widget, type WidgetOptions } from "./widget.ts";

/** What a `Button` says, and whom it tells. */
export interface ButtonOptions extends WidgetOptions {
  /** Plain text, without markup. */
  readonly label: string;
  /** Called when the user presses it, by key or by click. */
  readonly onPress?: () => void;
}

/** Enter, Space or a click presses it. */
export class Button extends Widget {
  /** Shown as it is, without markup. */
  label: string;
  /** One row. */
  readonly height = 1;
  readonly #onPress: ButtonOptions["onPress"];

  /** Put it in a form with `form.place`. */
  constructor(options: ButtonOptions) {
    super(options, ["label", "onPress"]);
    this.label = options.label;
    this.#onPress = options.onPress;
  }

  /** The label's width, and four cells for the brackets. */
  get width(): number {
    return textWidth(this.label) + 4;
  }

  /** Draws the label in brackets, which point at it while it has the focus. */
  draw(screen: Screen, theme: Theme, focused: boolean): void {
    // The brackets show the focus also where there are no colours.
    const text = focused ? `[>${this.label}<]` : `[ ${this.label} ]`;
    screen.print(0, 0, text, {
      ...AS_TEXT,
      fg: theme.text,
      bg: focused ? theme.focus : theme.field,
    });
  }

  /** Returns whether the input pressed it. */
  handle(input: Input): boolean {
    const pressed = input.type === "key" ? ["enter", " "].includes(input.key) : isClick(input);
    if (pressed) this.#onPress?.();
    return pressed;
  }
}
