import { checkKeys } from "../../base/checks.ts";
import type { Across, Down } from "../console/position.ts";
import type { Screen } from "../console/screen.ts";
import type { Input } from "./input.ts";
import type { Theme } from "./theme.ts";

/** What every widget takes. Extend it for the options of your own. */
export interface WidgetOptions {
  /** Its left column in the form, or an anchor. */
  readonly x?: Across;
  /** Its top row in the form, or an anchor. */
  readonly y?: Down;
}

/** A control in a `Form`. Extend it for controls of your own. */
export abstract class Widget {
  /** Its left column in the form, or an anchor. */
  x: Across;
  /** Its top row in the form, or an anchor. */
  y: Down;
  /** The width of the screen that `draw` gets. */
  abstract readonly width: number;
  /** The height of the screen that `draw` gets. */
  abstract readonly height: number;

  /** `known` names the subclass's own options; any other is refused. */
  constructor(options: WidgetOptions = {}, known: readonly string[] = []) {
    checkKeys("option", options, ["x", "y", ...known]);
    this.x = options.x ?? 0;
    this.y = options.y ?? 0;
  }

  /** Draws on a screen of its own size. */
  abstract draw(screen: Screen, theme: Theme, focused: boolean): void;

  /** Takes a key while it has the focus, or the mouse over it. Returns whether it used it. */
  abstract handle(input: Input): boolean;
}

/** Labels are never markup: they often hold names that a user chose. */
export const AS_TEXT = { markup: false, wrap: false, height: 1 } as const;
