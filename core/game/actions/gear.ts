import { battle } from "../../components/battle.ts";
import { equip, equippable, unequip, wornBy } from "../../components/equipment.ts";
import { health } from "../../components/health.ts";
import { findItem, takeOut } from "../../components/inventory.ts";
import { announce } from "../../components/tones.ts";
import { lessonsFor, training } from "../../components/training.ts";
import {
  affect,
  creaturesAround,
  nearestFoe,
  type Usable,
  usable,
} from "../../components/usable.ts";
import type { Entity } from "../../engine/entity.ts";
import { defineEvent, type EventType } from "../../engine/events.ts";
import type { Action } from "../../engine/rules.ts";
import { isWithin, type Point } from "../../grid/grid.ts";
import type { Game } from "../game.ts";
import { refuse } from "./refuse.ts";

/** Sent as an item is used, before it takes effect on its `targets`. */
export const itemUsed: EventType<{ entity: Entity; item: Entity; targets: Entity[] }> = defineEvent(
  "itemUsed",
);

/** An item that would do nothing is not spent. */
export function use(game: Game, action: Action): boolean {
  const { player } = game, item = findItem(player.inventory, action.item);
  if (!item) return refuse(game, `You carry no ${action.item ?? "such thing"}.`);
  const state = item.find(usable);
  if (!state) return refuse(game, `You cannot use ${item.describe("the")}.`);
  const targets = targetsOf(game, state, action.target as Point | undefined);
  if (typeof targets === "string") return refuse(game, targets);
  if (targets.length === 0) return refuse(game, "That would reach no one.");
  const isWell = (target: Entity) => target.get(health).hp >= target.get(health).maxHp;
  if (state.healing > 0 && state.damage === 0 && !state.status && targets.every(isWell)) {
    return refuse(game, "There is no wound to heal.");
  }
  game.say(state.message || `You use ${item.describe("the")}.`);
  if (--state.uses <= 0) takeOut(player, item);
  game.emit(itemUsed, { entity: player, item, targets });
  for (const target of targets) if (target.alive) affect(game, item, player, target);
  return true;
}

/** Whom it reaches, or why it cannot be aimed. */
function targetsOf(game: Game, state: Usable, cell: Point | undefined): Entity[] | string {
  const { player } = game, { aim, range, radius } = state;
  if (aim === "self") {
    // A blast from the user's own hands spares them.
    const spared = radius > 0 && state.healing === 0 ? player : undefined;
    return creaturesAround(game, player, radius).filter((target) => target !== spared);
  }
  if (aim === "nearest") {
    const foe = nearestFoe(game, range);
    return foe ? creaturesAround(game, foe, radius) : "No foe is near enough.";
  }
  if (!cell || !Number.isInteger(cell.x) || !Number.isInteger(cell.y)) return "It needs a target.";
  if (!game.sees(cell.x, cell.y)) return "You cannot see that place.";
  if (!game.level.tileAt(cell.x, cell.y)!.transparent && !game.level.creatureAt(cell.x, cell.y)) {
    return `The ${game.level.tileAt(cell.x, cell.y)!.name} is in the way.`;
  }
  return isWithin(player, cell, range) ? creaturesAround(game, cell, radius) : "That is too far.";
}

/** Puts gear on, or takes it off if it is on. */
export function toggleGear(game: Game, action: Action): boolean {
  const { player } = game, item = findItem([...wornBy(player), ...player.inventory], action.item);
  if (!item) return refuse(game, `You carry no ${action.item ?? "such thing"}.`);
  const gear = item.find(equippable);
  if (!gear) return refuse(game, `You cannot equip ${item.describe("the")}.`);
  game.say(`You ${gear.worn ? "put away" : "equip"} ${item.describe("the")}.`);
  (gear.worn ? unequip : equip)(player, item);
  return true;
}

/** Takes no turn, even when it works: a new level must not give monsters a free blow. */
export function train(game: Game, { choice }: Action): boolean {
  const { player } = game, lessons = lessonsFor(player), gain = lessons.get(choice as string);
  if (lessons.size === 0) return refuse(game, "You need more experience first.");
  if (gain === undefined) return refuse(game, `You can train ${[...lessons.keys()].join(", ")}.`);
  if (choice === "health") {
    player.get(health).maxHp += gain;
    player.get(health).hp += gain;
  } else player.get(battle)[choice as "attack" | "defence"] += gain;
  player.get(training).lessons++;
  announce(game, `Your ${choice} rises by ${gain}.`, "good");
  return false;
}
