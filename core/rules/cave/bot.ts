import {
  type Action,
  canBeCleared,
  type Compass,
  edible,
  type Entity,
  foodConsumer,
  type Game,
  inventory,
  stepToward,
} from "../../api.ts";
import { spreader } from "./actors.ts";

/**
 * What a sensible hero does next: eat when hungry, gather food, hunt, explore, go deeper. It keeps
 * no state and draws no chance, so it plays a loaded game as it would have played the original.
 */
export function caveBot(game: Game): Action {
  const { level, player } = game, pack = player.find(inventory), carried = [...pack?.items ?? []];
  const meal = chooseMeal(game, carried);
  if (meal) return { type: "eat", item: meal.name };

  const hasRoom = carried.length < (pack?.slots ?? 0);
  const underfoot = hasRoom && level.itemsAt(player.x, player.y).find(isFood);
  if (underfoot) return { type: "pickUp", item: underfoot.name };

  const { width, explored } = level, wanted = new Set<number>();
  for (const item of hasRoom ? level.items : []) {
    if (explored[item.y * width + item.x] && isFood(item)) wanted.add(item.y * width + item.x);
  }
  for (const creature of level.creatures) {
    const { x, y } = creature;
    if (Math.abs(x - player.x) + Math.abs(y - player.y) > HUNTING_RANGE) continue;
    if (isPrey(game, creature) && game.sees(x, y)) wanted.add(y * width + x);
  }
  // Fungus grows back faster than it can be cut, so only the stairs are worth cutting through to.
  const direction = toward(game, (cell) => explored[cell] === 0 || wanted.has(cell), isMobile);
  return direction ? { type: "move", direction } : goDeeper(game);
}

const HUNTING_RANGE = 6;

function isFood(item: Entity): boolean {
  const food = item.find(edible);
  return food !== undefined && food.nutrition > 0 && food.bites > 0;
}

function isPrey({ player }: Game, creature: Entity): boolean {
  return creature !== player && creature.has("corpseDropper") && canBeCleared(creature);
}

function isMobile(creature: Entity): boolean {
  return !creature.has(spreader) && canBeCleared(creature);
}

function chooseMeal({ player }: Game, carried: Entity[]): Entity | undefined {
  if (!player.has(foodConsumer)) return undefined;
  if (player.hunger !== "Hungry" && player.hunger !== "Starving") return undefined;
  const room = player.get(foodConsumer).maxFullness - player.fullness;
  return carried.find((item) => isFood(item) && item.get(edible).nutrition <= room);
}

function toward(
  game: Game,
  isGoal: (cell: number) => boolean,
  mayPass: (creature: Entity) => boolean,
): Compass | undefined {
  const { width } = game.level;
  return stepToward(game, game.player, (x, y) => isGoal(y * width + x), { mayPass });
}

function goDeeper(game: Game): Action {
  const { level, player } = game, stairs = level.findTile("stairs down");
  if (!stairs) return { type: "wait" };
  if (stairs.x !== player.x || stairs.y !== player.y) {
    const isStairs = (cell: number) => cell === stairs.y * level.width + stairs.x;
    const direction = toward(game, isStairs, isMobile) ?? toward(game, isStairs, canBeCleared);
    return direction ? { type: "move", direction } : { type: "wait" };
  }
  // A refusal takes no turn, so trying again at once would never end.
  const wasRefused = game.refused?.type === "descend";
  return { type: wasRefused ? "wait" : "descend" };
}
