import { checkEntity, checkGame } from "../engine/arguments.ts";
import { type Component, defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/faces.ts";
import { health } from "./health.ts";
import { give, inventory } from "./inventory.ts";
import { tell } from "./messages.ts";

/** Answers a bump in place of a fight: says something, gives an item once, or goes, as a door. */
export const interaction: Component<{ says: string; gives: string; vanishes: boolean }> =
  defineComponent({
    name: "interaction",
    defaults: { says: "", gives: "", vanishes: false },
    bumped(owner, state, game, by) {
      if (state.says) tell(game, by, state.says);
      if (state.gives) {
        const gift = game.create(state.gives);
        state.gives = "";
        if (!(by.has(inventory) && give(by, gift))) by.level?.place(gift, by.x, by.y);
        tell(game, by, `${owner.describe("the", true)} gives you ${gift.describe()}.`);
      }
      if (state.vanishes) owner.level?.remove(owner);
      return true;
    },
  });

/**
 * Lets the target's components answer `by` walking into it. Returns whether that took the turn, or
 * undefined if none of them answers bumps.
 */
export function bump(game: Game, by: Entity, target: Entity): boolean | undefined {
  checkGame(game);
  checkEntity(by);
  checkEntity(target);
  let tookTurn: boolean | undefined;
  for (const slot of target.slots) {
    if (!slot.component.bumped) continue;
    tookTurn = slot.component.bumped(target, slot.view, game, by) || tookTurn === true;
  }
  return tookTurn;
}

/** Whether walking into a creature often enough gets it out of the way. */
export function canBeCleared(creature: Entity): boolean {
  checkEntity(creature);
  return creature.find(interaction)?.vanishes ?? creature.has(health);
}
