import type { Entity } from "./entity.ts";
import { Hasher } from "./hasher.ts";
import type { Level } from "./level.ts";
import { isEntity } from "./plain_data.ts";
import type { World } from "./world.ts";

export function levelsByDepth(world: World): Level[] {
  return [...world.levels.values()].sort((a, b) => a.depth - b.depth);
}

/** Those on each level in order of arrival, then those that only others refer to. */
export function reachableEntities(world: World): Set<Entity> {
  const found = new Set<Entity>();
  for (const level of levelsByDepth(world)) {
    for (const creature of level.creatures) found.add(creature);
    for (const item of level.itemSet) found.add(item);
  }
  const visit = (value: unknown): void => {
    if (typeof value !== "object" || value === null) return;
    if (isEntity(value)) found.add(value);
    else for (const member of Object.values(value)) visit(member);
  };
  for (const entity of found) for (const { state } of entity.slots) visit(state);
  return found;
}

/** All of an entity but its place. */
export function hashEntity(hasher: Hasher, entity: Entity): Hasher {
  hasher.int(entity.id).text(entity.template).text(entity.name).text(entity.causeOfDeath ?? "");
  for (const slot of entity.slots) slot.hashInto(hasher);
  return hasher;
}

/** Covers all that can affect a later turn, and what is explored; not the wording of messages. */
export function hashWorld(world: World): string {
  const hasher = new Hasher().value([world.setup.seed, world.turn, world.nextId, world.rng.state]);
  hasher.value(world.ending);
  for (const { depth, width, tiles, explored } of levelsByDepth(world)) {
    hasher.int(depth).int(width).bytes(tiles).bytes(explored);
  }
  for (const entity of reachableEntities(world)) {
    hashEntity(hasher, entity).int(entity.depth).int(entity.x).int(entity.y).value(entity.energy);
  }
  const shared = world.rulebook.blueprints;
  for (const [name, blueprint] of world.templates.blueprints) {
    if (blueprint !== shared.get(name)) hasher.text(name).value(blueprint.template);
  }
  return hasher.digest();
}
