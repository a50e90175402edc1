import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { checkGrid, type Grid, indexOf, type Point, pointOf } from "./grid.ts";
import { type Moves, movesOf, type PathOptions, ROUNDING, STEP_X, STEP_Y } from "./moves.ts";
import { BucketQueue, HeapQueue } from "./queues.ts";

/** The cost from every cell to its nearest goal: one search that steers any number of walkers. */
export class DijkstraMap {
  /** Row by row; Infinity for walls, and where no goal can be reached within `maxCost`. */
  readonly costs: Float64Array;
  readonly #grid: Grid;
  readonly #moves: Moves;

  /** Searches at once. Make a new one when the grid or the goals change. */
  constructor(grid: Grid, goals: readonly Point[], options: PathOptions = {}) {
    checkGrid(grid);
    if (!Array.isArray(goals)) {
      throw new InputError(`Cannot use ${quoted(goals)} as goals: give a list of { x, y }`);
    }
    this.#grid = grid;
    this.#moves = movesOf(options);
    this.costs = new Float64Array(grid.cells.length).fill(Infinity);
    this.#flood(goals.map((goal) => indexOf(grid, goal)).filter((cell) => grid.cells[cell] > 0));
  }

  /** Of a cheapest way to a goal; Infinity if there is none. */
  costAt(x: number, y: number): number {
    return this.costs[indexOf(this.#grid, { x, y })];
  }

  /** The next cell on a cheapest way to a goal; undefined on a goal, or with none in reach. */
  toward(from: Point): Point | undefined {
    const cell = indexOf(this.#grid, from);
    if (this.costs[cell] === 0) return undefined;
    return this.#best(cell, Infinity, (next, way) => this.costs[next] + this.#price(next, way));
  }

  /** The neighbour farthest from every goal; undefined when none is farther than `from`. */
  away(from: Point): Point | undefined {
    const cell = indexOf(this.#grid, from);
    return this.#best(cell, -this.costs[cell], (next) => -this.costs[next]);
  }

  #best(cell: number, limit: number, scoreOf: (next: number, way: number) => number) {
    let best: Point | undefined;
    for (let way = 0; way < this.#moves.ways; way++) {
      const next = this.#neighbour(cell, way);
      if (next < 0 || !(scoreOf(next, way) < limit)) continue;
      limit = scoreOf(next, way);
      best = pointOf(this.#grid, next);
    }
    return best;
  }

  #price(entered: number, way: number): number {
    return this.#grid.cells[entered] * (way > 3 ? this.#moves.diagonalCost : 1);
  }

  /** -1 where that step cannot be taken. */
  #neighbour(cell: number, way: number): number {
    const { width, cells } = this.#grid;
    const dx = STEP_X[way], x = cell % width + dx, next = cell + STEP_Y[way] * width + dx;
    if (x < 0 || x >= width || next < 0 || next >= cells.length || cells[next] === 0) return -1;
    const blocked = way > 3 && !this.#moves.cutCorners && !(cells[cell + dx] && cells[next - dx]);
    return blocked ? -1 : next;
  }

  #flood(goals: number[]): void {
    const { costs } = this, limit = this.#moves.maxCost + ROUNDING;
    const queue = Number.isInteger(this.#moves.diagonalCost) ? new BucketQueue() : new HeapQueue();
    const done = new Uint8Array(costs.length);
    for (const goal of goals) queue.push(goal, costs[goal] = 0);
    for (let cell = queue.pop(); cell >= 0; cell = queue.pop()) {
      if (done[cell]) continue;
      done[cell] = 1;
      for (let way = 0; way < this.#moves.ways; way++) {
        const next = this.#neighbour(cell, way);
        if (next < 0) continue;
        // The search runs backward: a walker at `next` pays for entering `cell`.
        const cost = costs[cell] + this.#price(cell, way);
        if (cost < costs[next] && cost <= limit) queue.push(next, costs[next] = cost);
      }
    }
  }
}
