import { numberFrom } from "../../base/checks.ts";
import { checkEntity, checkGame } from "../engine/arguments.ts";
import { atLeast, type Component, defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/faces.ts";
import { kill } from "./health.ts";

/** A store of food with no upper limit, which is its owner's whole life. */
export const rations: Component<{ food: number; depletion: number }> = defineComponent({
  name: "rations",
  defaults: { food: 100, depletion: 1 },
  check: ({ food }) => atLeast(0, { food }),
  endTurn: (owner, { depletion }, game) => changeFood(game, owner, -depletion),
});

/** At 0 the owner dies of `cause`. */
export function changeFood(
  game: Game,
  entity: Entity,
  amount: number,
  cause = "starvation",
  killer?: Entity,
): void {
  checkGame(game);
  checkEntity(entity);
  const state = entity.get(rations);
  state.food = Math.max(0, state.food + numberFrom("an amount", amount));
  if (state.food === 0) kill(game, entity, cause, { killer, byDamage: killer !== undefined });
}
