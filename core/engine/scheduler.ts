import { speedOf } from "../components/battle.ts";
import type { Game } from "./game.ts";

/**
 * Plays the rest of a turn after the player's action. Each creature gains its speed in energy and
 * pays the player's speed for a go, so one twice as fast goes twice. Faster ones go first.
 */
export function runActors(game: Game): void {
  const cost = speedOf(game.player);
  const creatures = [...game.level.creatures].sort((a, b) => speedOf(b) - speedOf(a));
  for (const creature of creatures) {
    if (creature === game.player) continue;
    creature.energy += speedOf(creature);
    for (; creature.energy >= cost && creature.alive && !game.over; creature.energy -= cost) {
      for (const [component, state] of creature.components) component.act?.(creature, state, game);
    }
  }
  for (const creature of creatures) {
    for (const [component, state] of creature.components) {
      if (creature.alive) component.endTurn?.(creature, state, game);
    }
  }
}
