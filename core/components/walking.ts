// How creatures get about. Actions, monsters, bots and a script's travel all ask here, and so agree.
import { checkFunction, checkKeys } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { checkEntity, checkGame } from "../engine/arguments.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/faces.ts";
import type { Tile } from "../engine/tile.ts";
import { cheapestStep } from "../grid/cheapest_step.ts";
import { type Compass, EIGHT_STEPS, STEPS } from "../grid/directions.ts";
import { checkPoint, type Grid, indexOf, type Point } from "../grid/grid.ts";
import { stepToNearest } from "../grid/nearest.ts";
import { stepOverEvenGround } from "./even_walk.ts";
import { findItem } from "./inventory.ts";
import { stepAlongKeptWay } from "./kept_way.ts";

/** The settings `ways` and `cutCorners` of a game, in the form that `findPath` takes. */
export function movesOf(game: Game): { ways: 4 | 8; cutCorners: boolean } {
  checkGame(game);
  const { settings } = game;
  return { ways: settings.ways === 8 ? 8 : 4, cutCorners: settings.cutCorners !== false };
}

/** Refuses a setting `ways` that `movesOf` would take for 4 without a word. */
export function checkWays(ways: unknown): void {
  if (ways === undefined || ways === 4 || ways === 8) return;
  throw new InputError(`Cannot use ${quoted(ways)} as ways: give 4 or 8`);
}

/** The four or eight steps that creatures have in this game. */
export function stepsOf(game: Game): readonly (readonly [dx: number, dy: number])[] {
  checkGame(game);
  return game.settings.ways === 8 ? EIGHT_STEPS : STEPS;
}

/** Whether one step, or one blow, reaches from a cell to the other under the game's moves. */
export function isBeside(game: Game, from: Point, to: Point): boolean {
  checkGame(game);
  checkPoint(from);
  checkPoint(to);
  const across = Math.abs(to.x - from.x), down = Math.abs(to.y - from.y);
  if (across !== 1 || down !== 1) return across + down === 1;
  return game.settings.ways === 8 && mayCut(game, to.x, from.y) && mayCut(game, from.x, to.y);
}

/** A door is no corner, so that opening or closing one changes no other way. */
function mayCut({ level, settings }: Game, x: number, y: number): boolean {
  if (settings.cutCorners !== false) return true;
  const tile = level.tileAt(x, y);
  return tile !== undefined && (tile.walkable || tile.opensTo !== undefined);
}

/** Whether the tile is a door that the walker can open: it has no lock, or they carry its key. */
export function canOpen(walker: Entity, { opensTo, key }: Tile): boolean {
  return opensTo !== undefined && (!key || findItem(walker.carried ?? [], key) !== undefined);
}

/** How many goes it takes the walker to enter each kind of tile; 0 where it cannot. */
function tileCosts({ rules: { tiles } }: Game, walker: Entity, opensDoors: boolean): number[] {
  return tiles.map((tile) => {
    if (tile.walkable) return tile.cost ?? 1;
    const opened = opensDoors && canOpen(walker, tile) &&
      tiles.find(({ name }) => name === tile.opensTo);
    return opened && opened.walkable ? Math.min(255, 1 + (opened.cost ?? 1)) : 0;
  });
}

/** A new grid of what each cell of the player's level costs a walker. Creatures do not count. */
export function walkingCosts(game: Game, walker: Entity): Grid {
  checkGame(game);
  checkEntity(walker);
  const { width, height, tiles } = game.level, costs = tileCosts(game, walker, true);
  const cells = new Uint8Array(tiles.length);
  for (let cell = 0; cell < cells.length; cell++) cells[cell] = costs[tiles[cell]];
  return { width, height, cells };
}

/** What limits a walk. */
export interface WalkOptions {
  /** Whether the way may lead through this creature. By default it leads round all. */
  readonly mayPass?: (creature: Entity) => boolean;
  /** Goals that take more goes than this count as out of reach. */
  readonly maxCost?: number;
  /** True by default. */
  readonly opensDoors?: boolean;
  /** Keeps to the cells that the player has seen, as they were when last seen. */
  readonly knownOnly?: boolean;
}

const WALK_OPTIONS = ["mayPass", "maxCost", "opensDoors", "knownOnly"];

/**
 * The first step of the walker's quickest way to a goal on the player's level, by the game's moves,
 * doors and tile costs. `goal` is one cell, or says which cells are goals. Undefined if no goal but
 * the walker's own cell is in reach.
 */
export function stepToward(
  game: Game,
  walker: Entity,
  goal: Point | ((x: number, y: number) => boolean),
  options: WalkOptions = {},
): Compass | undefined {
  checkGame(game);
  checkKeys("walk option", options, WALK_OPTIONS);
  const { mayPass, maxCost, opensDoors = true, knownOnly = false } = options;
  const { level } = game, { width, height, tiles } = level, { ways } = movesOf(game);
  if (typeof goal !== "function") indexOf(level, goal);
  checkPoint(walker);
  if (mayPass) checkFunction("mayPass", mayPass);
  const costs = tileCosts(game, walker, opensDoors);
  const isEven = ways === 4 && maxCost === undefined && costs.every((cost) => cost <= 1);
  const isGoal = typeof goal === "function"
    ? goal
    : (x: number, y: number) => x === goal.x && y === goal.y;
  if (isEven && !knownOnly) {
    return (typeof goal === "object"
      ? stepAlongKeptWay(level, walker, goal, mayPass)
      : undefined) ??
      stepOverEvenGround(level, walker, costs, isGoal, mayPass);
  }
  const costAt = (x: number, y: number): number => {
    const cell = y * width + x;
    const cost = costs[knownOnly ? level.memory.tileAt(cell) : tiles[cell]] ?? 0;
    const creature = cost > 0 && level.creatureAt(x, y);
    if (!creature || (knownOnly && !game.sees(x, y))) return cost;
    return mayPass?.(creature) ? cost : 0;
  };
  if (isEven) return stepToNearest(level, walker, (x, y) => costAt(x, y) > 0, isGoal);
  const ground = { width, height, ways, costAt, mayCut: mayCut.bind(undefined, game) };
  return cheapestStep(ground, walker, isGoal, maxCost);
}

/** The player's next step to the nearest tile by that name that they have seen, over known cells. */
export function stepToKnown(game: Game, tile: string): Compass | undefined {
  const { level, player } = game, wanted = level.tileNumber(tile);
  const isGoal = (x: number, y: number) => level.memory.tileAt(y * level.width + x) === wanted;
  return stepToward(game, player, isGoal, { knownOnly: true });
}

/** Moves a creature onto a free cell. It then rests for as long as the tile's `cost` says. */
export function walkOnto(game: Game, walker: Entity, x: number, y: number): void {
  checkGame(game);
  const cost = game.level.tileAt(x, y)?.cost ?? 1;
  game.step(walker, x, y);
  if (cost > 1) game.delay(walker, cost - 1);
}
