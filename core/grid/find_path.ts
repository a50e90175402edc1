import { checkGrid, type Grid, indexOf, type Point, pointOf } from "./grid.ts";
import { JumpSearch } from "./jump_search.ts";
import { type Moves, movesOf, type PathOptions, ROUNDING, STEP_X, STEP_Y } from "./moves.ts";
import { NO_WAY, workspace } from "./path_workspace.ts";
import type { CellQueue } from "./queues.ts";

/** A way across a grid. */
export interface Path {
  /** The cells to step on: without the start, with the goal. */
  readonly steps: Point[];
  /** The sum of what its steps cost. */
  readonly cost: number;
}

/**
 * For each step into a cell, a bit for each step out that is worth trying. The others lead back, or
 * to a cell that was one straight step away before, and so has been reached more cheaply.
 */
const ONWARD = Uint8Array.from({ length: NO_WAY + 1 }, (_, came) => {
  const isOnward = (way: number) =>
    came === NO_WAY ||
    Math.abs(STEP_X[came] + STEP_X[way]) + Math.abs(STEP_Y[came] + STEP_Y[way]) > 1;
  return STEP_X.reduce((bits, _, way) => isOnward(way) ? bits | 1 << way : bits, 0);
});

/**
 * A cheapest path by A*, or undefined if there is none within `maxCost`. The start itself may be a
 * wall.
 *
 * @example
 * ```ts
 * import { expect, findPath, gridFrom } from "gridbench";
 *
 * const rows = [".#.", "..."];
 * const grid = gridFrom(3, 2, (x, y) => rows[y][x] === ".");
 * const from = { x: 0, y: 0 }, to = { x: 2, y: 0 };
 * expect(findPath(grid, from, to)?.cost).toBe(4); // down, right, right, up
 * expect(findPath(grid, from, to, { maxCost: 3 })).toBeUndefined();
 * ```
 */
export function findPath(
  grid: Grid,
  from: Point,
  to: Point,
  options: PathOptions = {},
): Path | undefined {
  checkGrid(grid);
  const start = indexOf(grid, from), goal = indexOf(grid, to), moves = movesOf(options);
  if (start !== goal && grid.cells[goal] === 0) return undefined;
  const isWhole = Number.isInteger(moves.diagonalCost);
  if (!isWhole && moves.ways === 8 && moves.cutCorners) {
    workspace.begin(grid.cells.length);
    const jumps = new JumpSearch(grid, goal, moves), found = jumps.from(start);
    if (found) return { steps: jumps.stepsFrom(start), cost: workspace.costs[goal] };
    if (found === false) return undefined;
  }
  workspace.begin(grid.cells.length);
  const queue = isWhole ? workspace.buckets : workspace.heap;
  if (!search(grid, start, goal, moves, queue)) return undefined;
  const steps: Point[] = [];
  for (let cell = goal; cell !== start;) {
    steps.push(pointOf(grid, cell));
    const way = workspace.ways[cell];
    cell -= STEP_Y[way] * grid.width + STEP_X[way];
  }
  return { steps: steps.reverse(), cost: workspace.costs[goal] };
}

function search(grid: Grid, start: number, goal: number, moves: Moves, queue: CellQueue): boolean {
  const { width, height, cells } = grid;
  const { costs, ways, marks, reached } = workspace;
  const { ways: count, diagonalCost, cutCorners } = moves;
  const allowed = (1 << count) - 1, limit = moves.maxCost + ROUNDING;
  const goalY = goal / width | 0, goalX = goal - goalY * width;
  // The estimate is the cost on open ground: the longer distance, and this much of the shorter.
  const slant = count === 4 ? 1 : diagonalCost - 1;
  const estimate = (x: number, y: number): number => {
    const across = Math.abs(x - goalX), down = Math.abs(y - goalY);
    return across > down ? across + slant * down : down + slant * across;
  };

  const lowest = estimate(start % width, start / width | 0);
  queue.reset(lowest);
  queue.push(start, lowest);
  costs[start] = 0;
  ways[start] = NO_WAY;
  for (let cell = queue.pop(); cell >= 0; cell = queue.pop()) {
    if (cell === goal) return true;
    if (marks[cell] > reached) continue;
    marks[cell] = reached + 1;
    const y = cell / width | 0, x = cell - y * width, paid = costs[cell];
    const atEdge = x === 0 || y === 0 || x === width - 1 || y === height - 1;
    // Straight steps are queued last, so they are tried first and paths do not zigzag.
    for (let untried = ONWARD[ways[cell]] & allowed; untried !== 0;) {
      const way = 31 - Math.clz32(untried);
      untried ^= 1 << way;
      const dx = STEP_X[way], dy = STEP_Y[way], nextX = x + dx, nextY = y + dy;
      if (atEdge && (nextX < 0 || nextY < 0 || nextX >= width || nextY >= height)) continue;
      const next = cell + dy * width + dx, price = cells[next], mark = marks[next];
      if (price === 0 || mark > reached) continue;
      if (!cutCorners && way > 3 && (cells[cell + dx] === 0 || cells[next - dx] === 0)) continue;
      const cost = paid + (way > 3 ? price * diagonalCost : price);
      if (mark === reached && cost >= costs[next]) continue;
      const atLeast = cost + estimate(nextX, nextY);
      if (atLeast > limit) continue;
      marks[next] = reached;
      costs[next] = cost;
      ways[next] = way;
      queue.push(next, atLeast);
    }
  }
  return false;
}
