import { attack } from "../../components/battle.ts";
import { changeFullness, edible } from "../../components/food.ts";
import { findItem, inventory, takeOut } from "../../components/inventory.ts";
import type { Game } from "../../engine/game.ts";
import type { Action } from "../../engine/rules.ts";
import { stepOf } from "../../grid/directions.ts";

function refuse(game: Game, why: string): false {
  game.say(why);
  return false;
}

export function move(game: Game, { direction }: Action): boolean {
  const { level, player } = game;
  const [dx, dy] = stepOf(direction);
  const x = player.x + dx, y = player.y + dy;
  const target = level.creatureAt(x, y);
  if (target) attack(game, player, target);
  else if (level.isFree(x, y)) game.step(player, x, y);
  else if (level.contains(x - 1, y - 1) && level.contains(x + 1, y + 1)) {
    level.setTile(x, y, "floor");
  } else return refuse(game, "The rock here is too hard to dig.");
  return true;
}

export function pickUp(game: Game, action: Action): boolean {
  const here = game.level.itemsAt(game.player.x, game.player.y);
  const item = action.item === undefined ? here.at(-1) : findItem(here, action.item);
  const pack = game.player.get(inventory);
  if (!item) return refuse(game, `There is ${action.item ? `no ${action.item}` : "nothing"} here.`);
  if (pack.items.length >= pack.slots) return refuse(game, "Your pack is full.");
  game.level.remove(item);
  pack.items.push(item);
  game.say(`You pick up ${item.describe()}.`);
  return true;
}

export function drop(game: Game, action: Action): boolean {
  const { player } = game;
  const item = findItem(player.inventory, action.item);
  if (!item) return refuse(game, `You carry no ${action.item}.`);
  takeOut(player, item);
  game.level.place(item, player.x, player.y);
  game.say(`You drop ${item.describe("the")}.`);
  return true;
}

export function eat(game: Game, action: Action): boolean {
  const { player } = game;
  const item = findItem(player.inventory, action.item);
  if (!item) return refuse(game, `You carry no ${action.item}.`);
  const food = item.find(edible);
  if (!food) return refuse(game, `You cannot eat ${item.describe("the")}.`);
  game.say(`You eat ${item.describe("the")}.`);
  if (--food.bites <= 0) takeOut(player, item);
  else if (!item.name.startsWith("partly eaten ")) item.name = `partly eaten ${item.name}`;
  changeFullness(game, player, food.nutrition);
  game.emit("eat", { entity: player, item, nutrition: food.nutrition });
  return true;
}

export function climb(game: Game, way: "up" | "down"): boolean {
  const { level, player } = game;
  if (level.tileAt(player.x, player.y)?.name !== `stairs ${way}`) {
    return refuse(game, `There are no stairs ${way} here.`);
  }
  const next = game.levelAt(level.depth + (way === "down" ? 1 : -1));
  const landing = next?.findTile(way === "down" ? "stairs up" : "stairs down");
  if (!next || !landing) return refuse(game, "These stairs lead nowhere.");
  if (!next.isFree(landing.x, landing.y)) return refuse(game, "Something blocks the stairs.");
  game.enter(next, landing.x, landing.y);
  game.say(`You climb ${way} to level ${next.depth}.`);
  return true;
}
