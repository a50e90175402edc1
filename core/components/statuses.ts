import { checkText } from "../../base/checks.ts";
import { checkEntity, checkGame } from "../engine/arguments.ts";
import { stateFor } from "../engine/blueprint.ts";
import { atLeast, type Component, defineKitComponent, shareProblem } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/faces.ts";
import { addBonuses, type Bonuses, NO_BONUSES } from "./bonuses.ts";
import { heal, health, hurt } from "./health.ts";
import { announce } from "./tones.ts";

/** Something that a creature is for some turns, such as poisoned or hasted. */
export interface TimedStatus extends Bonuses {
  /** Completes "You are …". A second status by the same name takes the place of the first. */
  name: string;
  /** How many are left, counting the one in which it began. */
  turns: number;
  /** Hit points gained at the end of each turn. A negative number is damage. */
  healing: number;
  /** Its steps go in a random direction. */
  confused: boolean;
}

/** No entity has this: it is here so that a status is checked as a component's fields are. */
const STATUS: Component<TimedStatus> = {
  name: "status",
  defaults: { name: "", turns: 10, ...NO_BONUSES, healing: 0, confused: false },
  check: ({ name, turns }) => name ? atLeast(1, { turns }) : 'give it a name, such as "poisoned"',
};

/** A status with every field. A wrong one is refused. */
export function completeStatus(given: Partial<TimedStatus>): TimedStatus {
  return stateFor(STATUS, given) as unknown as TimedStatus;
}

/** Counts down its owner's timed statuses. `applyStatus` attaches it where it is missing. */
export const statuses: Component<{ active: TimedStatus[] }> = defineKitComponent({
  name: "statuses",
  defaults: { active: [] as TimedStatus[] },
  check: ({ active }) => active.length > 0 ? "it starts empty; applyStatus adds one" : undefined,
  endTurn(owner, { active }, game) {
    for (const status of [...active]) {
      const { healing, name } = status;
      if (healing > 0 && owner.has(health)) heal(owner, healing);
      if (healing < 0 && owner.has(health)) hurt(game, owner, -healing, `being ${name}`);
      if (!owner.alive) return;
      if (--status.turns > 0) continue;
      removeStatus(owner, name);
      if (owner === game.player) game.say(`You are no longer ${name}.`);
    }
  },
});

/** Gives a creature a status: `applyStatus(game, orc, { name: "slowed", turns: 5, speed: -50 })`. */
export function applyStatus(game: Game, entity: Entity, given: Partial<TimedStatus>): void {
  checkGame(game);
  const status = completeStatus(given), isNew = !removeStatus(entity, status.name);
  (entity.find(statuses) ?? entity.attach(statuses)).active.push(status);
  addBonuses(entity, status, 1);
  if (!isNew) return;
  const harms = status.confused ||
    Math.min(status.healing, status.attack, status.defence, status.speed) < 0;
  if (entity === game.player) announce(game, `You are ${status.name}.`, harms ? "bad" : "good");
  else if (game.sees(entity.x, entity.y)) {
    announce(game, `${entity.describe("the", true)} is ${status.name}.`, "notable");
  }
}

/** Ends a status early. Returns whether the creature had it. */
export function removeStatus(entity: Entity, name: string): boolean {
  checkEntity(entity);
  checkText("a status's name", name);
  const active = entity.find(statuses)?.active ?? [];
  const index = active.findIndex((status) => status.name === name);
  if (index >= 0) addBonuses(entity, active.splice(index, 1)[0], -1);
  return index >= 0;
}

/** Whether one of its statuses makes its steps random. */
export function isConfused(entity: Entity): boolean {
  checkEntity(entity);
  return entity.find(statuses)?.active.some(({ confused }) => confused) ?? false;
}

/** What a creature's blows bring besides damage. */
export interface Inflicts {
  /** The status that the target gets. */
  status: Partial<TimedStatus>;
  /** For each blow that lands, from 0 to 1. */
  odds: number;
}

/** Its owner's blows may give a status, as a spider's bite does. */
export const inflicts: Component<Inflicts> = defineKitComponent<Inflicts>({
  name: "inflicts",
  defaults: { status: { name: "poisoned", turns: 5, healing: -1 }, odds: 1 },
  check: ({ status, odds }) => completeStatus(status) && shareProblem({ odds }),
  struck(_owner, { status, odds }, game, target) {
    if (game.rng.chance(odds)) applyStatus(game, target, status);
  },
});
