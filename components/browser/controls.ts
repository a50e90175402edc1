// Keys, gamepads and swipes, each turned into the player's actions.
import type { Command } from "../live/state.ts";

export type PlayerAction = Extract<Command, { type: "act" }>["action"];

const move = (direction: string): PlayerAction => ({ type: "move", direction });

const KEYS: Record<string, PlayerAction> = {
  ArrowUp: move("north"),
  ArrowDown: move("south"),
  ArrowLeft: move("west"),
  ArrowRight: move("east"),
  k: move("north"),
  j: move("south"),
  h: move("west"),
  l: move("east"),
  ".": { type: "wait" },
  ",": { type: "pickUp" },
  e: { type: "eat" },
  "<": { type: "ascend" },
  ">": { type: "descend" },
};

/** By their place in the Gamepad API's standard mapping. */
const BUTTONS = new Map<number, PlayerAction>([
  [0, { type: "pickUp" }],
  [1, { type: "wait" }],
  [2, { type: "eat" }],
  [4, { type: "ascend" }],
  [5, { type: "descend" }],
  [12, move("north")],
  [13, move("south")],
  [14, move("west")],
  [15, move("east")],
]);

/** In CSS pixels: anything shorter is a tap. */
const SHORTEST_SWIPE = 24;
const STICK_THRESHOLD = 0.6;
const GAMEPAD_REPEAT_MS = 180;

/** The longer axis wins. */
function moveAlong(dx: number, dy: number, threshold: number): PlayerAction | undefined {
  if (Math.max(Math.abs(dx), Math.abs(dy)) < threshold) return undefined;
  if (Math.abs(dx) > Math.abs(dy)) return move(dx > 0 ? "east" : "west");
  return move(dy > 0 ? "south" : "north");
}

export function swipeAction(dx: number, dy: number): PlayerAction | undefined {
  return moveAlong(dx, dy, SHORTEST_SWIPE);
}

/** `act` says whether it took the action; if not, the key keeps its usual meaning. */
export function listenToKeys(act: (action: PlayerAction) => boolean, signal: AbortSignal): void {
  addEventListener("keydown", (event) => {
    const inField = event.target instanceof Element && event.target.matches("input, select");
    if (inField || event.ctrlKey || event.metaKey || event.altKey) return;
    if (Object.hasOwn(KEYS, event.key) && act(KEYS[event.key])) event.preventDefault();
  }, { signal });
}

function heldOn({ buttons, axes }: Gamepad): PlayerAction | undefined {
  return BUTTONS.get(buttons.findIndex(({ pressed }) => pressed)) ??
    moveAlong(axes[0] ?? 0, axes[1] ?? 0, STICK_THRESHOLD);
}

/** Gamepads send no events for their buttons, so they are polled while one is plugged in. */
export function listenToGamepads(act: (action: PlayerAction) => void, signal: AbortSignal): void {
  let last = "", repeatAt = 0, frame = 0;
  const poll = () => {
    const pads = (navigator.getGamepads?.() ?? []).filter((pad) => pad !== null);
    const held = pads.map(heldOn).find(Boolean), key = JSON.stringify(held ?? null);
    if (held && (key !== last || held.type === "move" && performance.now() > repeatAt)) {
      repeatAt = performance.now() + GAMEPAD_REPEAT_MS * (key === last ? 1 : 2);
      act(held);
    }
    last = key;
    cancelAnimationFrame(frame);
    if (pads.length > 0 && !signal.aborted) frame = requestAnimationFrame(poll);
  };
  addEventListener("gamepadconnected", poll, { signal });
  poll();
}
