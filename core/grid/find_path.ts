import { checkGrid, type Grid, indexOf, type Point, pointOf } from "./grid.ts";
import { type Moves, movesOf, type PathOptions, STEP_X, STEP_Y } from "./moves.ts";
import { BucketQueue, type CellQueue, HeapQueue } from "./queues.ts";

export interface Path {
  /** The cells to step on: without the start, with the goal. */
  readonly steps: Point[];
  readonly cost: number;
}

/** What searches share, so that one costs by the cells it visits and not by the grid's size. */
class Workspace {
  costs = new Float64Array(0);
  /** The step by which each cell was reached. */
  ways = new Uint8Array(0);
  /** `reached` for a cell that this search has reached, one more once its cost is final. */
  marks = new Uint16Array(0);
  reached = 0;
  readonly buckets = new BucketQueue();
  readonly heap = new HeapQueue();

  begin(size: number): void {
    if (this.marks.length < size) {
      this.costs = new Float64Array(size);
      this.ways = new Uint8Array(size);
      this.marks = new Uint16Array(size);
    }
    if ((this.reached += 2) < 0xffff) return;
    this.marks.fill(0);
    this.reached = 2;
  }
}

const workspace = new Workspace();

/** A cheapest path by A*, or undefined if there is none. The start itself may be a wall. */
export function findPath(
  grid: Grid,
  from: Point,
  to: Point,
  options: PathOptions = {},
): Path | undefined {
  checkGrid(grid);
  const start = indexOf(grid, from), goal = indexOf(grid, to), moves = movesOf(options);
  if (start !== goal && grid.cells[goal] === 0) return undefined;
  workspace.begin(grid.cells.length);
  const queue = Number.isInteger(moves.diagonalCost) ? workspace.buckets : workspace.heap;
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
  for (let cell = queue.pop(); cell >= 0; cell = queue.pop()) {
    if (cell === goal) return true;
    if (marks[cell] > reached) continue;
    marks[cell] = reached + 1;
    const y = cell / width | 0, x = cell - y * width, paid = costs[cell];
    const atEdge = x === 0 || y === 0 || x === width - 1 || y === height - 1;
    // Straight steps are queued last, so they are tried first and paths do not zigzag.
    for (let way = count - 1; way >= 0; way--) {
      const dx = STEP_X[way], dy = STEP_Y[way], nextX = x + dx, nextY = y + dy;
      if (atEdge && (nextX < 0 || nextY < 0 || nextX >= width || nextY >= height)) continue;
      const next = cell + dy * width + dx, price = cells[next], mark = marks[next];
      if (price === 0 || mark > reached) continue;
      if (!cutCorners && way > 3 && (cells[cell + dx] === 0 || cells[next - dx] === 0)) continue;
      const cost = paid + (way > 3 ? price * diagonalCost : price);
      if (mark === reached && cost >= costs[next]) continue;
      marks[next] = reached;
      costs[next] = cost;
      ways[next] = way;
      queue.push(next, cost + estimate(nextX, nextY));
    }
  }
  return false;
}
