import type { Component } from "./component.ts";
import type { Entity } from "./entity.ts";

/** What the scheduler needs of one actor, in one place. */
export interface Actor {
  readonly entity: Entity;
  readonly speed: number;
  /** Its acting component, unless it has several, and that one's state with the view of it. */
  readonly component: Component | undefined;
  readonly state: object;
  readonly view: object;
}

/**
 * Who on a level acts and who ends turns, in order. It is kept from turn to turn: among thousands
 * of actors, finding that out again costs more in cache misses than their moves do.
 */
export class Roster {
  /** Fastest first, and equals in order of arrival. */
  actors: Actor[] = [];
  /** Creatures, then items, each in order of arrival. */
  enders: Entity[] = [];
  /** Set when someone leaves, or changes speed or components. */
  stale = true;

  rebuild(creatures: Iterable<Entity>, items: Iterable<Entity>): void {
    this.actors = [];
    this.enders = [];
    for (const creature of creatures) this.#append(creature);
    for (const item of items) this.#append(item);
    this.actors.sort((a, b) => b.speed - a.speed);
    this.stale = false;
  }

  arrives(entity: Entity): void {
    const outOfOrder = acts(entity) && entity.speed > (this.actors.at(-1)?.speed ?? Infinity);
    if (outOfOrder || endsTurns(entity)) this.stale = true;
    if (!this.stale) this.#append(entity);
  }

  leaves(entity: Entity): void {
    if (acts(entity) || endsTurns(entity)) this.stale = true;
  }

  #append(entity: Entity): void {
    if (endsTurns(entity)) this.enders.push(entity);
    if (!acts(entity)) return;
    const { speed, acting } = entity,
      component = acting.length > 1 ? undefined : acting[0].component;
    this.actors.push({ entity, speed, component, state: acting[0].state, view: acting[0].view });
  }
}

function acts(entity: Entity): boolean {
  return entity.acting.length > 0 && entity.kind === "creature" && entity !== entity.world.player;
}

function endsTurns(entity: Entity): boolean {
  return entity.endingTurns.length > 0 || entity.carried !== undefined;
}
