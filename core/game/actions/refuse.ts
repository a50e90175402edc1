import type { Game } from "../game.ts";

/** Says why an action cannot be done. The action returns the result, and so takes no turn. */
export function refuse(game: Game, why: string): false {
  game.say(why);
  return false;
}
