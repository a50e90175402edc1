import { attack } from "../../components/battle.ts";
import { bump } from "../../components/interaction.ts";
import { isConfused } from "../../components/statuses.ts";
import { canOpen, isBeside, movesOf, stepsOf, walkOnto } from "../../components/walking.ts";
import type { Action } from "../../engine/rules.ts";
import type { Tile } from "../../engine/tile.ts";
import { stepOf } from "../../grid/directions.ts";
import type { Game } from "../game.ts";
import { refuse } from "./refuse.ts";

export function move(game: Game, { direction }: Action): boolean {
  const step = stepOf(direction, movesOf(game).ways);
  if (!isConfused(game.player)) return stepBy(game, step);
  // Even a stagger into a wall takes the turn, or one could try again for nothing.
  stepBy(game, game.rng.pick(stepsOf(game)));
  return true;
}

function stepBy(game: Game, [dx, dy]: readonly [number, number]): boolean {
  const { level, player } = game;
  const x = player.x + dx, y = player.y + dy;
  if (dx !== 0 && dy !== 0 && !isBeside(game, player, { x, y })) {
    return refuse(game, "The corner is in the way.");
  }
  const target = level.creatureAt(x, y);
  if (target) {
    const answer = bump(game, player, target);
    if (answer === undefined) attack(game, player, target);
    return answer ?? true;
  }
  if (!level.isFree(x, y)) return open(game, x, y, level.tileAt(x, y));
  walkOnto(game, player, x, y);
  return true;
}

function open(game: Game, x: number, y: number, tile: Tile | undefined): boolean {
  if (tile?.opensTo === undefined) {
    return refuse(game, `The ${tile?.name ?? "edge"} is in the way.`);
  }
  if (!canOpen(game.player, tile)) return refuse(game, `You need the ${tile.key} to open this.`);
  if (tile.key) game.say(`You unlock it with the ${tile.key}.`);
  game.level.setTile(x, y, tile.opensTo);
  return true;
}

/** Closes the door in the action's direction, or else the first one beside the player that can be. */
export function close(game: Game, { direction }: Action): boolean {
  const { level, player } = game;
  const steps = direction === undefined ? stepsOf(game) : [stepOf(direction, movesOf(game).ways)];
  const doors = steps.map(([dx, dy]) => ({ x: player.x + dx, y: player.y + dy }))
    .filter((at) => level.tileAt(at.x, at.y)?.closesTo !== undefined && isBeside(game, player, at));
  if (doors.length === 0) return refuse(game, "There is no open door there.");
  const door = doors.find(({ x, y }) => level.isFree(x, y) && level.itemsAt(x, y).length === 0);
  if (!door) return refuse(game, "Something is in the doorway.");
  level.setTile(door.x, door.y, level.tileAt(door.x, door.y)!.closesTo!);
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
