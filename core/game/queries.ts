import { unknownName } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { movesOf, walkingCosts } from "../components/walking.ts";
import type { Component } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import { DijkstraMap } from "../grid/dijkstra_map.ts";
import { indexOf } from "../grid/grid.ts";
import type { Game } from "./game.ts";

/** A template's, kind's, component's or group's name; a component; or a test of your own. */
export type Filter = string | Component | ((entity: Entity) => unknown);

export function entitiesOf(game: Game, filter?: Filter): Entity[] {
  const all = [...game.level.creatures, ...game.level.items];
  if (filter === undefined) return all;
  if (typeof filter === "function") return all.filter(filter);
  if (typeof filter !== "string") {
    if (filter?.name !== undefined) return all.filter((entity) => entity.has(filter));
    throw new InputError(
      `Cannot filter by ${quoted(filter)}: give a name, a component or a function`,
    );
  }
  const found = all.filter((entity) =>
    [entity.template, entity.name, entity.kind].includes(filter) || entity.has(filter)
  );
  if (found.length === 0) checkFilter(game, filter);
  return found;
}

/** A misspelt name must not pass for "there are none". */
function checkFilter(game: Game, name: string): void {
  const templates = game.templates.names;
  const known = ["creature", "item", ...templates];
  for (const { name, groups = [] } of game.player.world.components.values()) {
    known.push(name, ...groups);
  }
  // Entities rename themselves after their templates: "bat corpse", "partly eaten melon".
  if (known.includes(name) || templates.some((template) => name.endsWith(` ${template}`))) return;
  throw unknownName("template, component or group", name, new Set(known));
}

export function nearestOf(game: Game, filter?: Filter): Entity | undefined {
  const { player } = game, ground = walkingCosts(game, player);
  const walks = new DijkstraMap(ground, [player], movesOf(game));
  let nearest: Entity | undefined, least = Infinity;
  for (const entity of entitiesOf(game, filter)) {
    // The map prices the walk back, which pays for every cell but the entity's own.
    const cost = walks.costAt(entity.x, entity.y) + ground.cells[indexOf(ground, entity)];
    if (entity === player || cost >= least) continue;
    nearest = entity;
    least = cost;
  }
  return nearest;
}
