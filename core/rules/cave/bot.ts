import { edible } from "../../components/food.ts";
import { inventory } from "../../components/inventory.ts";
import type { Game } from "../../engine/game.ts";
import type { Action } from "../../engine/rules.ts";
import { stepToNearest } from "../../grid/nearest.ts";

/** What a sensible hero does next: eat when hungry, gather food, hunt, explore, go deeper. */
export function caveBot(game: Game): Action {
  const { level, player } = game;
  const meal = player.inventory.find((item) => item.has(edible));
  if (meal && ["Hungry", "Starving"].includes(player.hunger)) {
    return { type: "eat", item: meal.name };
  }

  const hasRoom = player.inventory.length < player.get(inventory).slots;
  const foodAt = (x: number, y: number) =>
    hasRoom ? level.itemsAt(x, y).find((item) => item.has(edible)) : undefined;
  const underfoot = foodAt(player.x, player.y);
  if (underfoot) return { type: "pickUp", item: underfoot.name };

  const toward = (isGoal: (x: number, y: number) => boolean) =>
    stepToNearest(level, player, (x, y) => level.tileAt(x, y)!.walkable, isGoal);
  const isStairs = (x: number, y: number) => level.tileAt(x, y)!.name === "stairs down";
  const direction =
    toward((x, y) =>
      game.sees(x, y) && !!(foodAt(x, y) || level.creatureAt(x, y)?.has("wanderer"))
    ) ??
      toward((x, y) => !level.explored[y * level.width + x]) ?? toward(isStairs);
  if (direction) return { type: "move", direction };
  return {
    type: isStairs(player.x, player.y) && game.levelAt(level.depth + 1) ? "descend" : "wait",
  };
}
