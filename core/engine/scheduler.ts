import type { Rng } from "../generators/rng.ts";
import type { Component } from "./component.ts";
import type { Entity } from "./entity.ts";
import type { Game } from "./faces.ts";

/** In one turn, however fast an actor is. */
const MOST_GOES = 1000;

/**
 * Plays the rest of a turn after the player's action. Each creature gains its speed in energy and
 * pays the player's speed for a go, so one twice as fast goes twice. Faster ones go first, equals
 * in order of arrival, and one that arrives during a turn waits for the next.
 */
export function runActors(game: Game): void {
  const { level, player, rng } = game, { roster } = level, { world } = player;
  if (roster.stale) roster.rebuild(level.creatures, level.itemSet);
  const { actors, enders } = roster, cost = Math.max(1, player.speed);
  // The level on which creatures may act. Only a go that is taken can change it, or end the game.
  let stage = world.over ? null : player.level;
  for (let at = 0, count = actors.length; at < count; at++) {
    const { entity, speed, component, state, view } = actors[at];
    entity.energy += Math.max(0, Math.min(speed, cost * MOST_GOES));
    while (entity.energy >= cost && entity.level === stage) {
      entity.energy -= cost;
      if (!component || roster.stale) act(game, entity);
      else if (takesGo(component, state, rng)) component.act!(entity, view, game);
      else continue;
      stage = world.over ? null : player.level;
    }
  }
  for (const entity of enders) if (entity.level) endTurn(game, entity);
}

function takesGo(component: Component, state: object, rng: Rng): boolean {
  return component.actChance === undefined || rng.chance(component.actChance(state));
}

function act(game: Game, entity: Entity): void {
  for (const { component, state, view } of entity.acting) {
    if (!entity.level || game.over) continue;
    if (takesGo(component, state, game.rng)) component.act!(entity, view, game);
  }
}

function endTurn(game: Game, entity: Entity): void {
  for (const slot of entity.endingTurns) {
    if (entity.alive && !game.over) slot.component.endTurn!(entity, slot.view, game);
  }
  const items = entity.carried;
  if (!items?.some((item) => item.endingTurns.length > 0)) return;
  for (const item of [...items]) if (!item.level) endTurn(game, item);
}
