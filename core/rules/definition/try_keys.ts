import { within } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import { actionOf, input, keysOf } from "../../components/input.ts";
import { isCommand } from "../../engine/controls.ts";
import type { Rules } from "../../engine/rules.ts";
import { keyName } from "../../ui/key_names.ts";
import { createGame } from "../create_game.ts";

/**
 * Presses each key that rules or their player bind, in a game of its own. Only an action knows
 * which fields it takes, so this is how a key with an unknown direction shows before play.
 */
export function tryKeys(rules: Rules): void {
  const start = () => createGame({ rules, map: "@", legend: { "@": "player" } });
  const game = start(), bindings = keysOf(game);
  const tables = { "keys": rules.keys, "templates.player.keys": game.player.find(input)?.keys };
  for (const [place, table] of Object.entries(tables)) {
    for (const key of Object.keys(table ?? {})) {
      const binding = bindings.get(keyName(key));
      if (!binding || isCommand(binding)) continue;
      // An action that still has something to ask is not complete.
      if (rules.asks?.[binding.type] && binding.direction === undefined) continue;
      within(`${place}[${quoted(key)}]`, () => start().act(actionOf(binding)));
    }
  }
}
