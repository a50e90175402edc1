import {
  type Action,
  attack,
  bump,
  changeFullness,
  edible,
  findItem,
  type Game,
  give,
  stepOf,
  takeOut,
} from "../../api.ts";

function refuse(game: Game, why: string): false {
  game.say(why);
  return false;
}

export function move(game: Game, { direction }: Action): boolean {
  const { level, player } = game;
  const [dx, dy] = stepOf(direction);
  const x = player.x + dx, y = player.y + dy;
  const target = level.creatureAt(x, y);
  if (target) {
    const answer = bump(game, player, target);
    if (answer === undefined) attack(game, player, target);
    return answer ?? true;
  }
  if (!level.isFree(x, y)) return dig(game, x, y);
  game.step(player, x, y);
  return true;
}

function dig(game: Game, x: number, y: number): boolean {
  const { level } = game, tile = level.tileAt(x, y);
  if (tile && tile.name !== "wall") return refuse(game, `The ${tile.name} is in the way.`);
  if (!level.contains(x - 1, y - 1) || !level.contains(x + 1, y + 1)) {
    return refuse(game, "The rock here is too hard to dig.");
  }
  level.setTile(x, y, "floor");
  return true;
}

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

export function climb(game: Game, way: "up" | "down"): boolean {
  const { level, player } = game;
  if (level.tileAt(player.x, player.y)?.name !== `stairs ${way}`) {
    return refuse(game, `There are no stairs ${way} here.`);
  }
  const next = game.levelAt(level.depth + (way === "down" ? 1 : -1));
  if (!next) return refuse(game, "These stairs lead nowhere.");
  const { x, y } = next.findTile(way === "down" ? "stairs up" : "stairs down") ?? next.start;
  if (!next.isFree(x, y)) return refuse(game, "Something blocks the stairs.");
  game.say(`You climb ${way} to level ${next.depth}.`);
  game.enter(next, x, y);
  return true;
}
