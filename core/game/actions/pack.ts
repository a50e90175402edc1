import { changeFullness, edible } from "../../components/food.ts";
import { findItem, give, takeOut } from "../../components/inventory.ts";
import type { Action } from "../../engine/rules.ts";
import type { Game } from "../game.ts";
import { refuse } from "./refuse.ts";

export function pickUp(game: Game, action: Action): boolean {
  const { level, player } = game, here = level.itemsAt(player.x, player.y);
  const item = action.item === undefined ? here.at(-1) : findItem(here, action.item);
  if (!item) return refuse(game, `There is ${action.item ? `no ${action.item}` : "nothing"} here.`);
  if (!give(player, item)) return refuse(game, "Your pack is full.");
  game.say(`You pick up ${item.describe()}.`);
  return true;
}

export function drop(game: Game, action: Action): boolean {
  const { player } = game;
  const item = findItem(player.inventory, action.item);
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
  changeFullness(game, player, food.nutrition);
  game.emit("eat", { entity: player, item, nutrition: food.nutrition });
  return true;
}
