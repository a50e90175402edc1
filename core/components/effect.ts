import { type Component, defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/faces.ts";
import { changeFullness, foodConsumer } from "./food.ts";
import { heal, health, hurt } from "./health.ts";
import { tell } from "./messages.ts";
import { changeFood, rations } from "./rations.ts";

/**
 * Acts on whoever steps onto its cell: a pick-up or a trap. Negative `nutrition` is poison, and
 * negative `healing` is damage.
 */
export const effect: Component<
  { nutrition: number; healing: number; message: string; once: boolean; playerOnly: boolean }
> = defineComponent({
  name: "effect",
  defaults: { nutrition: 0, healing: 0, message: "", once: true, playerOnly: true },
  entered(owner, { nutrition, healing, message, once, playerOnly }, game, by) {
    if (playerOnly && by !== game.player) return;
    if (once) owner.level?.remove(owner);
    if (message) tell(game, by, message);
    if (nutrition !== 0) feed(game, by, owner, nutrition);
    if (healing === 0 || !by.has(health)) return;
    if (healing > 0) heal(by, healing);
    else hurt(game, by, -healing, owner.name);
  },
});

function feed(game: Game, entity: Entity, item: Entity, nutrition: number): void {
  if (!entity.has(rations) && !entity.has(foodConsumer)) return;
  const result = nutrition > 0 ? `+${nutrition} food` : `poison, ${nutrition} food`;
  tell(game, entity, `You find ${item.describe("the")}: ${result}.`);
  if (entity.has(rations)) changeFood(game, entity, nutrition, "poison");
  else changeFullness(game, entity, nutrition);
  game.emit("eat", { entity, item, nutrition });
}
