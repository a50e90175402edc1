import { InputError } from "../../base/errors.ts";
import { type Area, isInside, locate } from "../console/position.ts";
import type { Screen } from "../console/screen.ts";
import { type Input, isClick, relativeTo } from "./input.ts";
import type { Widget } from "./widget.ts";
import { WindowPanel } from "./window_panel.ts";

const FOCUS_STEPS = new Map([["tab", 1], ["shift+tab", -1], ["down", 1], ["up", -1], ["right", 1], [
  "left",
  -1,
]]);

/** A window of widgets. Tab, a click, or an arrow that the widget leaves unused moves the focus. */
export class Form extends WindowPanel {
  readonly #widgets: Widget[] = [];
  #focused: Widget | undefined;

  /** The widget that gets the keys. */
  get focused(): Widget | undefined {
    return this.#focused;
  }

  /** The first widget gets the focus. */
  place<Control extends Widget>(widget: Control): Control {
    this.#widgets.push(widget);
    this.#focused ??= widget;
    return widget;
  }

  /** Gives a widget the focus, and scrolls it into view. */
  focus(widget: Widget): void {
    if (!this.#widgets.includes(widget)) {
      throw new InputError(
        "Cannot focus the widget: it is not in this form\nCall form.place first.",
      );
    }
    this.#focused = widget;
    const { x, y, width, height } = this.#areaOf(widget);
    this.scrollTo(
      Math.min(x, Math.max(this.scroll.x, x + width - this.view.width)),
      Math.min(y, Math.max(this.scroll.y, y + height - this.view.height)),
    );
  }

  /** Draws the widgets over the form's own cells. */
  protected override drawOver(content: Screen): void {
    for (const widget of this.#widgets) {
      const area = this.#areaOf(widget), own = content.copy(area);
      widget.draw(own, this.theme, widget === this.#focused);
      content.draw(own, area.x, area.y);
    }
  }

  /** Gives keys to the focused widget, and the mouse to the one under the pointer. */
  protected override handleInside(input: Input): boolean {
    if (input.type === "mouse") {
      const hit = this.#widgets.findLast((widget) =>
        isInside(this.#areaOf(widget), input.x, input.y)
      );
      if (!hit) return super.handleInside(input);
      if (isClick(input)) this.focus(hit);
      return hit.handle(relativeTo(input, this.#areaOf(hit))) || isClick(input);
    }
    if (this.#focused?.handle(input) || super.handleInside(input)) return true;
    const step = input.type === "key" ? FOCUS_STEPS.get(input.key) : undefined;
    if (!step || this.#widgets.length < 2) return false;
    this.focus(
      this.#widgets.at((this.#widgets.indexOf(this.#focused!) + step) % this.#widgets.length)!,
    );
    return true;
  }

  #areaOf({ x, y, width, height }: Widget): Area {
    return locate({ x, y, width, height }, this);
  }
}
