// Checks for the calls that rules and scripts share. They run on every turn, so each is one test.
// Neither calls `isEntity`, which meets objects of every shape and is slower for it.
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { IS_ENTITY } from "./plain_data.ts";

/** Any other object passes, so that a test of a combat resolver may give a stand-in. */
export function checkGame(game: unknown): void {
  if (typeof game === "object" && game !== null && !(IS_ENTITY in game)) return;
  throw new InputError(`Cannot use ${quoted(game)} as a game: give the game itself`);
}

/** Refuses a name, or a search that found nothing, in place of a creature or an item. */
export function checkEntity(entity: unknown): void {
  if (typeof entity === "object" && entity !== null && IS_ENTITY in entity) return;
  throw new InputError(
    `Cannot use ${quoted(entity)} as a creature or an item\n` +
      "Give the entity itself, such as game.player or what game.nearest(name) finds.",
  );
}
