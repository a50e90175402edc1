// What a script asks of a game in one call. All but `spawn` is made of ordinary actions.
import { checkFunction, checkKeys, checkWhole } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { canBeCleared } from "../components/interaction.ts";
import {
  isBeside,
  movesOf,
  stepToward,
  walkingCosts,
  type WalkOptions,
} from "../components/walking.ts";
import type { Overrides } from "../engine/blueprint.ts";
import type { Entity } from "../engine/entity.ts";
import { isEntity, isFields } from "../engine/plain_data.ts";
import type { Bot } from "../engine/rules.ts";
import { type Compass, directionTo } from "../grid/directions.ts";
import { findPath } from "../grid/find_path.ts";
import { type Grid, indexOf, type Point, pointOf } from "../grid/grid.ts";
import type { Game } from "./game.ts";

/** A creature in the way is worth a detour of this many steps. */
const DETOUR = 12;

/** Refused actions count toward `maxTurns` too, so that a stuck bot ends. */
export function until(
  game: Game,
  condition: (game: Game) => unknown,
  maxTurns: number,
  bot: Bot = () => ({ type: "wait" }),
): boolean {
  if (maxTurns !== Infinity) checkWhole("maxTurns", maxTurns, 0);
  checkFunction("a condition", condition);
  checkFunction("a bot", bot);
  for (let left = maxTurns; !holds(condition(game)); left--) {
    if (left === 0 || game.over) return false;
    game.act(bot(game));
  }
  return true;
}

/** A promise is truthy, and would pass for a condition that holds at once. */
function holds(answer: unknown): boolean {
  if (!(answer instanceof Promise)) return Boolean(answer);
  throw new InputError("Cannot wait for an async condition: give a plain function");
}

/** Steps where `next` says until it says "done", or has no way, or a move is refused. */
function walk(game: Game, maxTurns: number, next: () => Compass | "done" | undefined): boolean {
  if (maxTurns !== Infinity) checkWhole("maxTurns", maxTurns, 0);
  const { level } = game;
  for (let left = maxTurns; game.level === level; left--) {
    const direction = next();
    if (direction === "done") return true;
    if (!direction || left === 0 || !game.move(direction)) return false;
  }
  return false;
}

/** Goes round creatures while it can, and through them when only that leads further. */
export function explore(game: Game, maxTurns: number): boolean {
  const { level: { width, explored }, player } = game;
  const isUnseen = (x: number, y: number) => explored[y * width + x] === 0;
  const toward = (options?: WalkOptions) => stepToward(game, player, isUnseen, options);
  return walk(game, maxTurns, () => toward() ?? toward({ mayPass: canBeCleared }) ?? "done");
}

/** Arrives on a cell or an item, and beside a creature. */
export function travelTo(game: Game, target: Point | string, maxTurns: number): boolean {
  const { level, player } = game;
  const goal = typeof target === "string" ? placeNamed(game, target) : target;
  if (!goal) return false;
  indexOf(level, goal);
  const isCreature = isEntity(goal) && goal.kind === "creature";
  const hasArrived = (at: Point) =>
    (at.x === goal.x && at.y === goal.y) || (isCreature && isBeside(game, at, goal));
  if (isEntity(goal) && goal.level !== level) return false;

  const moves = movesOf(game);
  let route: Point[] = [], last: Point = player;
  const arrived = walk(game, maxTurns, () => {
    if (hasArrived(player)) return "done";
    if (isEntity(goal) && goal.level !== level) return undefined;
    if (route[0]?.x === player.x && route[0].y === player.y) route.shift();
    if (!leadsTo(game, route, goal)) {
      route = findPath(costsOf(game, goal), player, goal, moves)?.steps ?? [];
    }
    return route.length > 0 ? directionTo(player, last = route[0], moves.ways) : undefined;
  });
  // An exit takes the player off the level with the very step that arrives.
  return arrived || (game.level !== level && hasArrived(last));
}

function placeNamed(game: Game, name: string): Point | undefined {
  const isTile = game.rules.tiles.some((tile) => tile.name === name);
  return isTile ? game.level.findTile(name) : game.nearest(name);
}

function leadsTo(game: Game, route: Point[], goal: Point): boolean {
  const { level, player } = game;
  const [next] = route, end = route[route.length - 1];
  return next && end.x === goal.x && end.y === goal.y && level.isFree(next.x, next.y) &&
    isBeside(game, player, next);
}

function costsOf(game: Game, goal: Point): Grid {
  const ground = walkingCosts(game, game.player), { cells } = ground;
  for (const creature of game.level.creatures) {
    const yields = creature === goal || canBeCleared(creature), cell = indexOf(ground, creature);
    cells[cell] = yields ? Math.max(DETOUR, cells[cell]) : 0;
  }
  return ground;
}

export function spawn(game: Game, template: string, at?: Point, overrides?: Overrides): Entity {
  const { level } = game, { kind } = game.templates.blueprint(template).template;
  if (at === undefined) {
    const empty = level.emptyCells();
    if (empty.length === 0) {
      throw new InputError(`Cannot spawn ${quoted(template)}: no cell is empty`);
    }
    at = pointOf(level, game.rng.pick(empty));
  }
  indexOf(level, at);
  // A room is a place too. Any other key is an override that would be lost without a word.
  if (isFields(at)) checkKeys("coordinate", at, ["x", "y", "width", "height"]);
  const { x, y } = at, tile = level.tileAt(x, y)!;
  const obstacle = tile.walkable ? kind === "creature" && level.creatureAt(x, y) : tile;
  if (obstacle) {
    throw new InputError(
      `Cannot spawn ${quoted(template)} on (${x}, ${y}): the ${obstacle.name} is there`,
    );
  }
  const entity = game.create(template, overrides);
  level.place(entity, x, y);
  return entity;
}
