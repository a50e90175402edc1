import { Entity } from "./entity.ts";
import type { Game } from "./game.ts";

function entityState(entity: Entity): unknown {
  const { id, template, name, x, y, depth, causeOfDeath, energy, components } = entity;
  const states = [...components].map(([component, state]) => [component.name, state]);
  return [id, template, name, x, y, depth, causeOfDeath, energy, states];
}

/** Sixteen hex digits that cover all state that can affect a later turn. */
export function hashGame(game: Game): string {
  const levels = [...game.levels.values()].map((level) => [
    level.depth,
    level.width,
    level.tiles.join(""),
    [...level.creatures],
    level.items.sort((a, b) => a.id - b.id),
  ]);
  const text = JSON.stringify(
    [game.seed, game.turn, game.rng.state, game.player, levels],
    (_key, value) => value instanceof Entity ? entityState(value) : value,
  );
  let low = 0x811c9dc5, high = 0x1b873593;
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
    high = Math.imul((high << 13 | high >>> 19) ^ low, 0x85ebca6b);
  }
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}
