import { checkWhole } from "../../../base/checks.ts";
import { InputError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import { Entity, type Kind } from "../entity.ts";
import {
  checkData,
  copyData,
  decodeData,
  encodeData,
  type Fields,
  type Json,
} from "../plain_data.ts";
import { Slot } from "../slot.ts";
import type { World } from "../world.ts";

/** An entity as JSON. Which level holds it is the level's to say. */
export interface EntityData {
  readonly id: number;
  readonly template: string;
  readonly kind: Kind;
  readonly name: string;
  readonly x: number;
  readonly y: number;
  readonly energy: number;
  readonly causeOfDeath?: string;
  readonly components: [name: string, state: Json][];
}

export function entityData(entity: Entity, onEntity?: (other: Entity) => void): EntityData {
  const { id, template, kind, name, x, y, energy, causeOfDeath } = entity;
  const components = entity.slots.map((
    { component, state },
  ): [string, Json] => [component.name, encodeData(state, onEntity)]);
  const data = { id, template, kind, name, x, y, energy, components };
  return causeOfDeath === undefined ? data : { ...data, causeOfDeath };
}

export function entityById(world: World, id: number): Entity {
  const entity = world.entities.get(id);
  if (!entity) throw new InputError(`Cannot find entity ${quoted(id)}`);
  return entity;
}

/** Keeps the objects of entities and states that the world has, for scripts that hold them. */
export function restoreEntities(world: World, list: readonly EntityData[]): void {
  for (const { id, template, kind } of list) {
    const known = world.entities.get(id);
    if (id === world.player.id || (known?.template === template && known.kind === kind)) continue;
    checkWhole("an id", id, 1, 2 ** 30);
    world.entities.set(id, new Entity(world, id, String(template), kind));
  }
  for (const data of list) {
    const entity = entityById(world, data.id);
    world.journal.entityChanges(entity);
    entity.setIdentity(String(data.name), data.causeOfDeath);
    entity.energy = Number.isFinite(data.energy) ? Math.max(-1e6, Math.min(data.energy, 1e6)) : 0;
    if (!entity.level) entity.setPlace(undefined, data.x, data.y);
    entity.setSlots(data.components.map(([name, state]) => slotWith(entity, name, state)));
  }
}

export function restoreState(entity: Entity, name: string, state: Json): void {
  entity.world.journal.stateChanges(slotWith(entity, name, state));
  entity.reschedule();
}

/** A field that was added to the component since gets its default. */
function slotWith(entity: Entity, name: string, json: Json): Slot {
  const { world } = entity, component = world.components.get(name);
  if (!component) throw missingComponent(name);
  const slot = entity.slotOf(component) ??
    new Slot(entity, component, copyData(component.defaults) as Fields);
  const saved = decodeData(json, (id) => entityById(world, id)) as Fields;
  checkData(saved, name, () => {});
  for (const [key, fallback] of Object.entries(component.defaults)) {
    slot.state[key] = Object.hasOwn(saved, key) ? saved[key] : copyData(fallback);
  }
  return slot;
}

export function missingComponent(name: string): InputError {
  return new InputError(
    `Cannot restore the component ${quoted(name)}: a script defined it\n` +
      "Open the file from a script, and pass the component in the `components` option.",
  );
}
