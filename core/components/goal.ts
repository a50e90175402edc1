import { type Component, defineKitComponent } from "../engine/component.ts";
import type { Game } from "../engine/faces.ts";
import { announce } from "./tones.ts";

/** How a goal ends the game. */
export interface Goal {
  /** What `game.ending` becomes. */
  ending: string;
  /** What the player is told. */
  fanfare: string;
}

/** Ends the game when the player picks up its owner, or when its owner, a creature, dies. */
export const goal: Component<Goal> = defineKitComponent({
  name: "goal",
  defaults: { ending: "victory", fanfare: "You win!" },
  taken(_owner, state, game, by) {
    if (by === game.player) reach(game, state);
  },
  died: (_owner, state, game) => reach(game, state),
});

function reach(game: Game, { ending, fanfare }: Goal): void {
  if (game.over) return;
  announce(game, fanfare, "notable");
  game.end(ending);
}
