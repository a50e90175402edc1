// Jump point search (Harabor and Grastien, 2011): A* that runs across even ground without queueing
// it. Of the equally cheap ways between two cells it tries only the one that goes diagonally first,
// so a path can turn only beside a wall. It takes eight ways, and cuts corners.
import { type Grid, type Point, pointOf } from "./grid.ts";
import { type Moves, ROUNDING, STEP_X, STEP_Y } from "./moves.ts";
import { NO_WAY, workspace } from "./path_workspace.ts";

/** A jump ends here at the latest, or a short path over open ground would scan all of it. */
const LONGEST_JUMP = 16;

const WAYS = new Uint8Array(9);
STEP_X.forEach((dx, way) => WAYS[3 * STEP_Y[way] + dx + 4] = way);

function wayOf(dx: number, dy: number): number {
  return WAYS[3 * dy + dx + 4];
}

/** For each cell queued, the cell that it was jumped to from: diagonally, and then straight on. */
let origins = new Int32Array(0);

/** One search. Its costs go to the workspace, as those of the plain search do. */
export class JumpSearch {
  readonly #cells: Uint8Array;
  readonly #width: number;
  readonly #height: number;
  readonly #goal: number;
  readonly #goalX: number;
  readonly #goalY: number;
  readonly #diagonalCost: number;
  readonly #limit: number;
  /** The cell that jumps now start from. */
  #origin = 0;
  #uneven = false;

  constructor({ cells, width, height }: Grid, goal: number, { diagonalCost, maxCost }: Moves) {
    this.#cells = cells;
    this.#width = width;
    this.#height = height;
    this.#goal = goal;
    this.#goalX = goal % width;
    this.#goalY = goal / width | 0;
    this.#diagonalCost = diagonalCost;
    this.#limit = maxCost + ROUNDING;
  }

  /** Whether there is a path. Undefined once it meets a cell that costs more than 1. */
  from(start: number): boolean | undefined {
    const { costs, ways, marks, reached, heap: queue } = workspace, width = this.#width;
    if (origins.length < marks.length) origins = new Int32Array(marks.length);
    queue.reset();
    queue.push(start, 0);
    costs[start] = 0;
    ways[start] = NO_WAY;
    for (let cell = queue.pop(); cell >= 0 && !this.#uneven; cell = queue.pop()) {
      if (cell === this.#goal) return true;
      if (marks[cell] > reached) continue;
      marks[cell] = reached + 1;
      this.#origin = cell;
      const y = cell / width | 0, x = cell - y * width;
      for (let untried = this.#onward(x, y, ways[cell]); untried !== 0; untried &= untried - 1) {
        const way = 31 - Math.clz32(untried & -untried);
        if (way < 4) this.#jumpStraight(x, y, way, costs[cell]);
        else this.#jumpDiagonally(x, y, way, costs[cell]);
      }
    }
    return this.#uneven ? undefined : false;
  }

  /** The cells of the path that `from` has found. */
  stepsFrom(start: number): Point[] {
    const steps: Point[] = [], grid = { width: this.#width };
    for (let cell = this.#goal; cell !== start; cell = origins[cell]) {
      const origin = pointOf(grid, origins[cell]);
      for (let { x, y } = pointOf(grid, cell); x !== origin.x || y !== origin.y;) {
        steps.push({ x, y });
        const across = Math.abs(x - origin.x), down = Math.abs(y - origin.y);
        if (across >= down) x -= Math.sign(x - origin.x);
        if (down >= across) y -= Math.sign(y - origin.y);
      }
    }
    return steps.reverse();
  }

  /** A bit for each way on from a cell: those of the step into it, and those round a wall. */
  #onward(x: number, y: number, came: number): number {
    if (came === NO_WAY) return 0xff;
    const dx = STEP_X[came], dy = STEP_Y[came];
    if (came > 3) {
      return 1 << came | 1 << wayOf(dx, 0) | 1 << wayOf(0, dy) | this.#turns(x, y, dx, dy);
    }
    return 1 << came |
      +(this.#priceAt(x + dy, y + dx) === 0) << wayOf(dx + dy, dy + dx) |
      +(this.#priceAt(x - dy, y - dx) === 0) << wayOf(dx - dy, dy - dx);
  }

  /** A bit for each turn round a wall that a diagonal step has just passed. */
  #turns(x: number, y: number, dx: number, dy: number): number {
    let turns = 0;
    if (!this.#priceAt(x - dx, y) && this.#priceAt(x - dx, y + dy)) turns |= 1 << wayOf(-dx, dy);
    if (!this.#priceAt(x, y - dy) && this.#priceAt(x + dx, y - dy)) turns |= 1 << wayOf(dx, -dy);
    return turns;
  }

  #jumpDiagonally(x: number, y: number, way: number, paid: number): void {
    const dx = STEP_X[way], dy = STEP_Y[way];
    for (let steps = 1;; steps++) {
      const price = this.#priceAt(x += dx, y += dy);
      if (price !== 1) return void (this.#uneven ||= price > 1);
      paid += this.#diagonalCost;
      const isGoal = x === this.#goalX && y === this.#goalY;
      if (isGoal || steps === LONGEST_JUMP || this.#turns(x, y, dx, dy) !== 0) {
        return this.#reach(x, y, way, paid);
      }
      this.#jumpStraight(x, y, wayOf(dx, 0), paid);
      this.#jumpStraight(x, y, wayOf(0, dy), paid);
    }
  }

  /** Runs until a wall at one side ends, since only there can a path turn. */
  #jumpStraight(x: number, y: number, way: number, paid: number): void {
    const cells = this.#cells, width = this.#width, height = this.#height, goal = this.#goal;
    const dx = STEP_X[way], dy = STEP_Y[way], stride = dy * width + dx;
    const room = dx > 0 ? width - 1 - x : dx < 0 ? x : dy > 0 ? height - 1 - y : y;
    // At the grid's edge, the line itself stands in for the side that is missing.
    const left = dx === 0 ? (x > 0 ? -1 : 0) : (y > 0 ? -width : 0);
    const right = dx === 0 ? (x < width - 1 ? 1 : 0) : (y < height - 1 ? width : 0);
    let cell = y * width + x;
    for (let steps = 1; steps <= room; steps++) {
      const price = cells[cell += stride];
      if (price !== 1) return void (this.#uneven ||= price > 1);
      const ends = cell === goal || steps === LONGEST_JUMP || steps < room && (
            cells[cell + left] === 0 && cells[cell + left + stride] !== 0 ||
            cells[cell + right] === 0 && cells[cell + right + stride] !== 0
          );
      if (ends) return this.#reach(x + steps * dx, y + steps * dy, way, paid + steps);
    }
  }

  #reach(x: number, y: number, way: number, cost: number): void {
    const { costs, ways, marks, reached, heap: queue } = workspace, cell = y * this.#width + x;
    if (marks[cell] >= reached && cost >= costs[cell] - ROUNDING) return;
    const atLeast = cost + this.#estimate(x, y);
    if (atLeast > this.#limit) return;
    marks[cell] = reached;
    costs[cell] = cost;
    ways[cell] = way;
    origins[cell] = this.#origin;
    queue.push(cell, atLeast);
  }

  #estimate(x: number, y: number): number {
    const across = Math.abs(x - this.#goalX), down = Math.abs(y - this.#goalY);
    return Math.max(across, down) + (this.#diagonalCost - 1) * Math.min(across, down);
  }

  #priceAt(x: number, y: number): number {
    const isInside = x >= 0 && y >= 0 && x < this.#width && y < this.#height;
    return isInside ? this.#cells[y * this.#width + x] : 0;
  }
}
