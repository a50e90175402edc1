import { checkKeys } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { whole } from "../console/checks.ts";
import type { Colour } from "../console/colour.ts";
import { type Across, type Area, type Down, isInside, locate } from "../console/position.ts";
import { Screen } from "../console/screen.ts";
import { type Input, relativeTo } from "./input.ts";

/** The size of a `Panel`, and where it lies among others. */
export interface PanelOptions {
  /** In cells. */
  readonly width: number;
  /** In cells. */
  readonly height: number;
  /** Its left column in the panel that holds it, or an anchor. */
  readonly x?: Across;
  /** Its top row in the panel that holds it, or an anchor. */
  readonly y?: Down;
  /** A higher order is drawn on top. Among equals, the one added last is. */
  readonly order?: number;
  /** Cells with this background let through what lies below. */
  readonly transparent?: Colour;
}

/** A sub-console: a screen with a place, which can hold more of its kind. */
export class Panel extends Screen {
  /** Its left column in the panel that holds it, or an anchor. */
  x: Across;
  /** Its top row in the panel that holds it, or an anchor. */
  y: Down;
  /** A higher order is drawn on top. */
  order: number;
  /** A hidden panel is not drawn, and gets no input. */
  visible = true;
  /** Cells with this background let through what lies below. */
  transparent: Colour | undefined;
  readonly #children = new Set<Panel>();

  /** A blank panel. Put it in another with `add`. */
  constructor(options: PanelOptions) {
    checkKeys("option", options, ["width", "height", "x", "y", "order", "transparent"]);
    super(options.width, options.height);
    this.x = options.x ?? 0;
    this.y = options.y ?? 0;
    this.order = whole("an order", options.order ?? 0);
    this.transparent = options.transparent;
  }

  /** The room that it takes in the panel that holds it. */
  get outerSize(): { width: number; height: number } {
    return { width: this.width, height: this.height };
  }

  /** Puts a panel above the others of its order, and returns it. */
  add<Child extends Panel>(child: Child): Child {
    if (child.#holds(this)) {
      throw new InputError("Cannot add a panel to itself, or to one inside it");
    }
    this.#children.delete(child);
    this.#children.add(child);
    return child;
  }

  /** Takes a panel out. One that is not here is ignored. */
  remove(child: Panel): void {
    this.#children.delete(child);
  }

  /** Its own cells with its visible panels over them. Neither is changed. */
  render(): Screen {
    const screen = this.copy();
    for (const child of this.#shown()) {
      screen.draw(child.render(), child.x, child.y, { transparent: child.transparent });
    }
    return screen;
  }

  /**
   * Offers a key to its panels from the top down, and the mouse to the top one under the pointer.
   * Returns whether one used it.
   */
  handle(input: Input): boolean {
    const fromTop = this.#shown().reverse();
    if (input.type !== "mouse") return fromTop.some((child) => child.handle(input));
    const hit = fromTop.find((child) => isInside(this.#areaOf(child), input.x, input.y));
    return hit?.handle(relativeTo(input, this.#areaOf(hit))) ?? false;
  }

  #areaOf(child: Panel): Area {
    return locate({ x: child.x, y: child.y, ...child.outerSize }, this);
  }

  #shown(): Panel[] {
    return [...this.#children].filter((child) => child.visible).sort((a, b) => a.order - b.order);
  }

  #holds(panel: Panel): boolean {
    return panel === this || [...this.#children].some((child) => child.#holds(panel));
  }
}
