import { inventory } from "../components/inventory.ts";
import type { Entity } from "./entity.ts";
import type { Game } from "./game.ts";

/**
 * Plays the rest of a turn after the player's action. Each creature gains its speed in energy and
 * pays the player's speed for a go, so one twice as fast goes twice. Faster ones go first, equals
 * in order of arrival, and one that arrives during a turn waits for the next.
 */
export function runActors(game: Game): void {
  const { level, player } = game;
  const actors: Entity[] = [], enders: Entity[] = [];
  let ordered = true, slowest = Infinity;
  for (const creature of level.creatures) {
    if (creature.endingTurns.length > 0 || creature.carries) enders.push(creature);
    if (creature.acting.length === 0 || creature === player) continue;
    actors.push(creature);
    if (creature.speed > slowest) ordered = false;
    slowest = creature.speed;
  }
  for (const item of level.itemSet) if (item.endingTurns.length > 0) enders.push(item);

  const cost = Math.max(1, player.speed);
  for (const actor of ordered ? actors : fastestFirst(actors)) {
    actor.energy += Math.max(0, Math.min(actor.speed, cost * MOST_GOES));
    while (actor.energy >= cost && actor.level === player.level && !game.over) {
      actor.energy -= cost;
      for (const slot of actor.acting) if (actor.alive) slot.component.act!(actor, slot.view, game);
    }
  }
  for (const entity of enders) if (entity.level) endTurn(game, entity);
}

/** In one turn, however fast an actor is. */
const MOST_GOES = 1000;

/** There are few distinct speeds, so grouping costs less per actor than a sort would. */
function fastestFirst(actors: Entity[]): Entity[] {
  const groups = [...Map.groupBy(actors, (actor) => actor.speed)].sort(([a], [b]) => b - a);
  return groups.flatMap(([, group]) => group);
}

function endTurn(game: Game, entity: Entity): void {
  for (const slot of entity.endingTurns) {
    if (entity.alive && !game.over) slot.component.endTurn!(entity, slot.view, game);
  }
  if (!entity.carries) return;
  const items = entity.slotOf(inventory)!.state.items as Entity[];
  if (!items.some((item) => item.endingTurns.length > 0)) return;
  for (const item of [...items]) if (!item.level) endTurn(game, item);
}
