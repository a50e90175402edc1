// A mouse or a finger on a canvas, as a terminal would report them.
import type { Point } from "../core/grid/grid.ts";
import type { Input, MouseInput } from "../core/ui/input.ts";

/** In CSS pixels: anything shorter is a tap. */
const SHORTEST_SWIPE = 24;
const BUTTONS = ["left", "middle", "right"] as const;

/** The arrow key along the longer axis, or nothing for a movement shorter than `least`. */
export function arrowAlong(dx: number, dy: number, least: number): string | undefined {
  if (Math.max(Math.abs(dx), Math.abs(dy)) < least) return undefined;
  if (Math.abs(dx) > Math.abs(dy)) return dx > 0 ? "right" : "left";
  return dy > 0 ? "down" : "up";
}

/** A tap is a click, and a swipe is an arrow key. `cellOf` gives nothing outside the cells. */
export function listenToPointer(
  element: HTMLElement,
  cellOf: (event: MouseEvent) => Point | undefined,
  hear: (input: Input) => void,
  signal: AbortSignal,
): void {
  let pressed: PointerEvent | undefined;
  const report = (event: MouseEvent, action: MouseInput["action"]) => {
    const cell = cellOf(event), button = pressed ? BUTTONS[pressed.button] ?? "none" : "none";
    if (cell) hear({ type: "mouse", action, button, ...cell });
  };
  const endTouch = (start: PointerEvent, end: PointerEvent) => {
    const key = arrowAlong(
      end.clientX - start.clientX,
      end.clientY - start.clientY,
      SHORTEST_SWIPE,
    );
    if (key) return hear({ type: "key", key });
    report(start, "press");
    report(start, "release");
  };

  element.addEventListener("pointerdown", (event) => {
    if (!event.isPrimary) return;
    pressed = event;
    element.setPointerCapture(event.pointerId);
    if (event.pointerType === "mouse") report(event, "press");
  }, { signal });
  element.addEventListener("pointermove", (event) => {
    if (pressed?.pointerType === "mouse") report(event, "drag");
  }, { signal });
  element.addEventListener("pointerup", (event) => {
    if (pressed?.pointerId !== event.pointerId) return;
    if (event.pointerType === "mouse") report(event, "release");
    else endTouch(pressed, event);
    pressed = undefined;
  }, { signal });
  // Chromium would take a quick swipe for a fling, and spend the next tap on stopping it.
  element.addEventListener("touchmove", (event) => event.preventDefault(), {
    signal,
    passive: false,
  });
  element.addEventListener("pointercancel", () => pressed = undefined, { signal });
  element.addEventListener("wheel", (event) => {
    if (event.deltaY !== 0) report(event, event.deltaY < 0 ? "wheel-up" : "wheel-down");
  }, { signal, passive: true });
}
