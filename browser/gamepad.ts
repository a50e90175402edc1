// A gamepad's buttons, as keys of the play screen.
import { arrowAlong } from "./pointer.ts";

/** By a button's place in the Gamepad API's standard mapping: its key, and its key in a window. */
const BUTTONS = new Map([
  [0, [",", "enter"]],
  [1, [".", "escape"]],
  [2, ["e", "tab"]],
  [3, ["i", "escape"]],
  [4, ["<"]],
  [5, [">"]],
  [9, ["?", "escape"]],
]);
const DIRECTION_PAD = new Map([[12, "up"], [13, "down"], [14, "left"], [15, "right"]]);

const STICK_THRESHOLD = 0.6;
const REPEAT_MS = 180;

/** An arrow key, or a button's number. */
function heldOn({ buttons, axes }: Gamepad): string | number | undefined {
  const button = buttons.findIndex(({ pressed }) => pressed);
  if (button >= 0) return DIRECTION_PAD.get(button) ?? button;
  return arrowAlong(axes[0] ?? 0, axes[1] ?? 0, STICK_THRESHOLD);
}

/** Gamepads send no events for their buttons, so they are polled while one is plugged in. */
export function listenToGamepads(
  press: (key: string) => void,
  isAsking: () => boolean,
  signal: AbortSignal,
): void {
  let last: string | number | undefined, repeatAt = 0, frame = 0;
  const poll = () => {
    const pads = (navigator.getGamepads?.() ?? []).filter((pad) => pad !== null);
    const held = pads.map(heldOn).find((one) => one !== undefined);
    if (typeof held === "string" && (held !== last || performance.now() > repeatAt)) {
      repeatAt = performance.now() + REPEAT_MS * (held === last ? 1 : 2);
      press(held);
    } else if (typeof held === "number" && held !== last) {
      const key = BUTTONS.get(held)?.[isAsking() ? 1 : 0];
      if (key) press(key);
    }
    last = held;
    cancelAnimationFrame(frame);
    if (pads.length > 0 && !signal.aborted) frame = requestAnimationFrame(poll);
  };
  addEventListener("gamepadconnected", poll, { signal });
  poll();
}
