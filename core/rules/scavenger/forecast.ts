// A model of the board that is cheap to copy, so that the bot can see what enemies will do.
import { battle, type Game, health, type Point } from "../../api.ts";
import { breakable, chaser, chaseSteps, isNextTo } from "./actors.ts";

/**
 * How much a blow weighs in a plan, against the food that it takes. At full weight the bot leads
 * enemies round the board for dozens of turns, as no person would, and each search takes longer.
 */
const FEAR = 1 / 8;

interface Enemy extends Point {
  readonly energy: number;
  readonly speed: number;
  readonly attack: number;
}

/** One way in which the next turns may go. */
export interface Future {
  readonly player: Point;
  /** In the order of their goes. */
  readonly enemies: readonly Enemy[];
  /** The cells of the walls that have been broken, in rising order. */
  readonly broken: readonly number[];
  /** One for each turn so far, and the weight of the blows taken. */
  readonly spent: number;
}

export class Forecast {
  readonly now: Future;
  /** By cell, for each creature that stands still: the chops that clear it, or Infinity. */
  readonly #chops = new Map<number, number>();

  constructor(private readonly game: Game) {
    const { level, player } = game, enemies: Enemy[] = [];
    for (const creature of level.creatures) {
      const { x, y, energy, speed } = creature, chop = creature.find(breakable)?.chop ?? 0;
      if (creature.has(chaser)) {
        enemies.push({ x, y, energy, speed, attack: creature.find(battle)?.attack ?? 0 });
      } else if (creature !== player) {
        const chops = chop > 0 ? Math.max(1, Math.ceil(creature.get(health).hp / chop)) : Infinity;
        this.#chops.set(y * level.width + x, chops);
      }
    }
    enemies.sort((a, b) => b.speed - a.speed);
    this.now = { player: { x: player.x, y: player.y }, enemies, broken: [], spent: 0 };
  }

  /** The fewest turns that entering a cell takes now; 0 if nothing gets the player there. */
  turnsToEnter(x: number, y: number): number {
    const { level } = this.game, chops = this.#chops.get(y * level.width + x) ?? 0;
    return level.tileAt(x, y)?.walkable && chops < Infinity ? chops + 1 : 0;
  }

  /** After the player has stepped onto a neighbouring cell, or chopped down the wall on it. */
  afterMove(future: Future, x: number, y: number): Future | undefined {
    const { level } = this.game, cell = y * level.width + x, turns = this.turnsToEnter(x, y);
    if (turns === 0 || future.enemies.some((one) => one.x === x && one.y === y)) return undefined;
    if (turns === 1 || future.broken.includes(cell)) {
      const { enemies, broken, spent } = future,
        moved = { player: { x, y }, enemies, broken, spent };
      const leaves = level.tileAt(x, y)!.name === "exit";
      return leaves ? { ...moved, spent: future.spent + 1 } : this.afterWait(moved);
    }
    for (let chop = 1; chop < turns - 1; chop++) future = this.afterWait(future);
    return this.afterWait({ ...future, broken: [...future.broken, cell].sort((a, b) => a - b) });
  }

  /** After a turn in which only the enemies act. */
  afterWait({ player, enemies: before, broken, spent }: Future): Future {
    const { level, player: { speed: go } } = this.game, enemies = [...before];
    const isFree = ({ x, y }: Point) => {
      const cell = y * level.width + x, tile = level.tileAt(x, y);
      return tile?.walkable && tile.name !== "exit" &&
        (!this.#chops.has(cell) || broken.includes(cell)) &&
        !enemies.some((one) => one.x === x && one.y === y);
    };
    for (const [index, enemy] of before.entries()) {
      let at: Point = enemy, energy = enemy.energy + enemy.speed;
      for (; energy >= Math.max(1, go); energy -= Math.max(1, go)) {
        if (isNextTo(at, player)) spent += Math.ceil(enemy.attack * FEAR);
        else at = chaseSteps(at, player).find(isFree) ?? at;
      }
      enemies[index] = { x: at.x, y: at.y, energy, speed: enemy.speed, attack: enemy.attack };
    }
    return { player, enemies, broken, spent: spent + 1 };
  }
}

/** Equal for futures that go on alike. */
export function keyOf({ player, enemies, broken }: Future): string {
  const codes = [player.x, player.y];
  for (const { x, y, energy } of enemies) codes.push(x, y, energy);
  for (const cell of broken) codes.push(cell >> 16, cell);
  return String.fromCharCode(...codes);
}
