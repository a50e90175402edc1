import { wornBy } from "../../components/equipment.ts";
import { changeFullness, edible, foodConsumer } from "../../components/food.ts";
import { findItem, give, inventory, takeOut } from "../../components/inventory.ts";
import type { Action } from "../../engine/rules.ts";
import type { Game } from "../game.ts";
import { refuse } from "./refuse.ts";

export function pickUp(game: Game, action: Action): boolean {
  const { level, player } = game, here = level.itemsAt(player.x, player.y);
  const item = action.item === undefined ? here.at(-1) : findItem(here, action.item);
  if (!item) return refuse(game, `There is ${action.item ? `no ${action.item}` : "nothing"} here.`);
  const { items, slots } = player.get(inventory);
  if (items.length >= slots) return refuse(game, "Your pack is full.");
  game.say(`You pick up ${item.describe()}.`);
  give(player, item);
  return true;
}

export function drop(game: Game, action: Action): boolean {
  const { player } = game, worn = wornBy(player);
  // Of two alike, the spare one goes first.
  const item = findItem(
    [...player.inventory.filter((one) => !worn.includes(one)), ...worn],
    action.item,
  );
  if (!item) return refuse(game, `You carry no ${action.item ?? "such thing"}.`);
  takeOut(player, item);
  game.level.place(item, player.x, player.y);
  game.say(`You drop ${item.describe("the")}.`);
  return true;
}

export function eat(game: Game, action: Action): boolean {
  const { player } = game;
  const item = findItem(player.inventory, action.item);
  if (!item) return refuse(game, `You carry no ${action.item ?? "such thing"}.`);
  const food = item.find(edible);
  if (!food || food.bites <= 0) return refuse(game, `You cannot eat ${item.describe("the")}.`);
  game.say(`You eat ${item.describe("the")}.`);
  if (--food.bites <= 0) takeOut(player, item);
  else if (!item.name.startsWith("partly eaten ")) item.name = `partly eaten ${item.name}`;
  if (player.has(foodConsumer)) changeFullness(game, player, food.nutrition);
  game.emit("eat", { entity: player, item, nutrition: food.nutrition });
  return true;
}
