import { checkGame } from "../engine/arguments.ts";
import { type Component, defineComponent } from "../engine/component.ts";
import { isCommand, type KeyBinding } from "../engine/controls.ts";
import type { Game } from "../engine/faces.ts";
import { copyData } from "../engine/plain_data.ts";
import type { Action } from "../engine/rules.ts";
import { keyName } from "../ui/key_names.ts";
import { movesOf } from "./walking.ts";

/** Lets keys steer its owner. `keys` adds to the usual ones; `null` frees one of them. */
export const input: Component<{ keys: Record<string, Action | null> }> = defineComponent({
  name: "input",
  defaults: { keys: {} as Record<string, Action | null> },
  check({ keys }) {
    const wrong = Object.keys(keys).find((key) => keys[key] !== null && !keys[key]?.type);
    return wrong && `keys.${wrong} must be an action, such as { "type": "wait" }`;
  },
});

const USUAL_KEYS: Readonly<Record<string, Action>> = {
  "up": { type: "move", direction: "north" },
  "right": { type: "move", direction: "east" },
  "down": { type: "move", direction: "south" },
  "left": { type: "move", direction: "west" },
  "h": { type: "move", direction: "west" },
  "j": { type: "move", direction: "south" },
  "k": { type: "move", direction: "north" },
  "l": { type: "move", direction: "east" },
  ".": { type: "wait" },
  ",": { type: "pickUp" },
  "<": { type: "ascend" },
  ">": { type: "descend" },
};

/** Usual too, where the setting `ways` is 8. The named ones are a number pad's corners. */
const DIAGONAL_KEYS: Readonly<Record<string, Action>> = {
  "y": { type: "move", direction: "northwest" },
  "u": { type: "move", direction: "northeast" },
  "b": { type: "move", direction: "southwest" },
  "n": { type: "move", direction: "southeast" },
  "home": { type: "move", direction: "northwest" },
  "pageup": { type: "move", direction: "northeast" },
  "end": { type: "move", direction: "southwest" },
  "pagedown": { type: "move", direction: "southeast" },
};

/**
 * A game's keys by their names: the usual ones, then the rules' `keys`, then the player's own. A
 * key that was freed has `null`. One whose action the rules lack is left out.
 */
export function keysOf(game: Game): Map<string, KeyBinding | null> {
  const own = game.player.find(input)?.keys, keys = new Map<string, KeyBinding | null>();
  const usual = own ? [USUAL_KEYS, movesOf(game).ways === 8 ? DIAGONAL_KEYS : {}] : [];
  for (const table of [...usual, game.rules.keys, own]) {
    for (const [key, binding] of Object.entries<KeyBinding | null>(table ?? {})) {
      const lacks = binding && !isCommand(binding) &&
        !Object.hasOwn(game.rules.actions, binding.type);
      if (lacks) keys.delete(keyName(key));
      else keys.set(keyName(key), binding);
    }
  }
  return keys;
}

/** The action of a binding, as the rules get it. */
export function actionOf(binding: Action): Action {
  const { help: _, ...action } = copyData(binding);
  return action;
}

/** What a key makes the player do, if the rules have such an action. "up" is "ArrowUp" too. */
export function actionForKey(game: Game, key: string): Action | undefined {
  checkGame(game);
  const binding = keysOf(game).get(keyName(String(key)));
  return binding && !isCommand(binding) ? actionOf(binding) : undefined;
}
