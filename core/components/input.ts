import { defineComponent } from "../engine/component.ts";
import type { GameFace as Game } from "../engine/faces.ts";
import { copyData } from "../engine/plain_data.ts";
import type { Action } from "../engine/rules.ts";

/** Lets keys steer its owner. `keys` adds to the usual ones; `null` frees one of them. */
export const input = defineComponent({
  name: "input",
  defaults: { keys: {} as Record<string, Action | null> },
  check({ keys }) {
    const wrong = Object.keys(keys).find((key) => keys[key] !== null && !keys[key]?.type);
    return wrong && `keys.${wrong} must be an action, such as { "type": "wait" }`;
  },
});

/** Keys are named as a browser names them. */
const USUAL_KEYS: Readonly<Record<string, Action>> = {
  "ArrowUp": { type: "move", direction: "north" },
  "ArrowRight": { type: "move", direction: "east" },
  "ArrowDown": { type: "move", direction: "south" },
  "ArrowLeft": { type: "move", direction: "west" },
  "k": { type: "move", direction: "north" },
  "l": { type: "move", direction: "east" },
  "j": { type: "move", direction: "south" },
  "h": { type: "move", direction: "west" },
  ".": { type: "wait" },
  ",": { type: "pickUp" },
  "<": { type: "ascend" },
  ">": { type: "descend" },
};

/** What a key makes the player do, if the rules have such an action. */
export function actionForKey(game: Game, key: string): Action | undefined {
  const own = game.player.find(input)?.keys;
  const keys = own && (Object.hasOwn(own, key) ? own : USUAL_KEYS);
  const action = keys && Object.hasOwn(keys, key) ? keys[key] : undefined;
  return action && Object.hasOwn(game.rules.actions, action.type) ? copyData(action) : undefined;
}
