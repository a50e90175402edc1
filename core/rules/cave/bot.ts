import {
  type Action,
  canBeCleared,
  edible,
  type Entity,
  foodConsumer,
  type Game,
  InputError,
  inventory,
  stepToward,
} from "../../api.ts";
import { spreader } from "./actors.ts";

/**
 * What a sensible hero does next: eat when hungry, gather food, hunt, explore, go deeper. It keeps
 * no state and draws no chance, so it plays a loaded game as it would have played the original.
 */
export function caveBot(game: Game): Action {
  if (!game?.level) throw new InputError("Cannot run the bot without a game: give it the game");
  const { level, player } = game, pack = player.find(inventory), carried = pack?.items ?? [];
  const meal = chooseMeal(game, carried);
  if (meal) return { type: "eat", item: meal.name };

  const hasRoom = carried.length < (pack?.slots ?? 0);
  const underfoot = hasRoom && level.itemsAt(player.x, player.y).find(isFood);
  if (underfoot) return { type: "pickUp", item: underfoot.name };

  const { width, explored, tiles, tileSet } = level, { x: ownX, y: ownY } = player;
  const stairsTile = tileSet.findIndex(({ name }) => name === STAIRS);
  let metStairs = false;
  const isWanted = (x: number, y: number): boolean => {
    if (explored[y * width + x] === 0) return true;
    if (tiles[y * width + x] === stairsTile) metStairs = true;
    const pile = level.itemsAt(x, y);
    if (hasRoom && pile.length > 0 && pile.some(isFood)) return true;
    const isNear = Math.abs(x - ownX) + Math.abs(y - ownY) <= HUNTING_RANGE;
    const creature = isNear ? level.creatureAt(x, y) : undefined;
    return creature !== undefined && isPrey(game, creature) && game.sees(x, y);
  };
  // Fungus grows back faster than it can be cut, so only the stairs are worth cutting through to.
  const direction = stepToward(game, player, isWanted, { mayPass: isMobile });
  return direction ? { type: "move", direction } : goDeeper(game, metStairs);
}

const STAIRS = "stairs down";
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

/** `metStairs` is false if a search of all that is open has just found none. */
function goDeeper(game: Game, metStairs: boolean): Action {
  const { level, player } = game, stairs = level.findTile(STAIRS);
  if (!stairs) return { type: "wait" };
  if (stairs.x !== player.x || stairs.y !== player.y) {
    const open = metStairs ? stepToward(game, player, stairs, { mayPass: isMobile }) : undefined;
    const direction = open ?? stepToward(game, player, stairs, { mayPass: canBeCleared });
    return direction ? { type: "move", direction } : { type: "wait" };
  }
  // A refusal takes no turn, so trying again at once would never end.
  const wasRefused = game.refused?.type === "descend";
  return { type: wasRefused ? "wait" : "descend" };
}
