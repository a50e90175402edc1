import { describeBonuses } from "../../components/bonuses.ts";
import { battle } from "../../components/battle.ts";
import { equippable } from "../../components/equipment.ts";
import { goal } from "../../components/goal.ts";
import { health } from "../../components/health.ts";
import { findItem } from "../../components/inventory.ts";
import { isFleeing } from "../../components/pursuer.ts";
import { completeStatus, statuses } from "../../components/statuses.ts";
import { lessonsFor } from "../../components/training.ts";
import { type Usable, usable } from "../../components/usable.ts";
import type { Question } from "../../engine/controls.ts";
import type { Entity } from "../../engine/entity.ts";
import type { Action, Rules } from "../../engine/rules.ts";
import type { Game } from "../game.ts";

/** The keys, questions and descriptions for rules that have all the `standardActions`. */
export const standardControls: Required<Pick<Rules, "keys" | "asks" | "screen">> = {
  keys: {
    a: { type: "use", help: "use a potion, scroll or tool" },
    w: { type: "equip", help: "put gear on, or take it off" },
    c: { type: "close", help: "close a door" },
  },
  asks: {
    use: askHowToUse,
    equip: [{ for: "item", with: "equippable", title: "Put on or take off what?" }],
    train: ({ player }) => [{
      for: "choice",
      title: "Train what?",
      choices: [...lessonsFor(player)].map(([value, gain]) => ({
        value,
        label: `+${gain} ${value}`,
      })),
    }],
  },
  screen: {
    label,
    describe,
    pending: ({ player }) => lessonsFor(player).size > 0 ? { type: "train" } : undefined,
  },
};

function askHowToUse({ player }: Game, action: Action): Question[] {
  const which: Question = { for: "item", with: "usable", title: "Use what?" };
  const state = findItem(player.carried ?? [], action.item)?.find(usable);
  if (state?.aim !== "cell") return [which];
  return [which, { for: "target", range: state.range, radius: state.radius }];
}

function label(item: Entity): string | undefined {
  const gear = item.find(equippable), uses = item.find(usable)?.uses ?? 1;
  const notes = [gear && describeBonuses(gear), gear?.worn && "in use", uses > 1 && `${uses} uses`];
  return notes.some(Boolean) ? `${item.name} (${notes.filter(Boolean).join(", ")})` : undefined;
}

function describe(thing: Entity, { rules }: Game): string | undefined {
  const gear = thing.find(equippable), state = thing.find(usable);
  if (state) return describeUse(state);
  if (gear) return `Gives ${describeBonuses(gear) || "nothing"} as your ${gear.slot}.`;
  const lock = rules.tiles.find(({ key }) => key === thing.template);
  if (lock) return `While you carry it, you can open any ${lock.name}.`;
  if (thing.kind === "item" && thing.has(goal)) return "It is what you came for.";
  const body = thing.find(health), fighter = thing.find(battle);
  if (!body || !fighter) return undefined;
  return [
    `Health ${body.hp}/${body.maxHp}, attack ${fighter.attack}, defence ${fighter.defence}`,
    ...fighter.speed === 100 ? [] : [fighter.speed > 100 ? "fast" : "slow"],
    ...thing.find(statuses)?.active.map(({ name }) => name) ?? [],
    ...isFleeing(thing) ? ["fleeing"] : [],
  ].join(", ") + ".";
}

function describeUse({ aim, range, radius, damage, healing, status }: Usable): string {
  const place = {
    self: "you",
    nearest: `the nearest foe within ${range} cells`,
    cell: `a target within ${range} cells`,
  }[aim];
  const timed = status && completeStatus(status), bonuses = timed && describeBonuses(timed);
  const effects = [
    damage > 0 && `${damage} damage`,
    healing > 0 && `${healing} health`,
    timed && `${timed.name}${bonuses ? ` (${bonuses})` : ""} for ${timed.turns} turns`,
  ].filter(Boolean).join(", ") || "nothing";
  return `For ${radius > 0 ? `all within ${radius} cells of ` : ""}${place}: ${effects}.`;
}
