import { checkFunction, checkIs } from "../../base/checks.ts";
import { type Direction, DIRECTIONS } from "./directions.ts";
import { indexOf, type Point } from "./grid.ts";
import { STEP_X, STEP_Y } from "./moves.ts";

const NAMES = Object.keys(DIRECTIONS) as Direction[];

/** Cleared lists kept between searches. A callback may start another search, which takes its own. */
const spareMarks: Uint8Array[] = [];

/** The first step of a shortest four-way walk to the nearest goal other than the start. */
export function stepToNearest(
  grid: { width: number; height: number },
  start: Point,
  isWalkable: (x: number, y: number) => boolean,
  isGoal: (x: number, y: number) => boolean,
): Direction | undefined {
  checkIs("a grid", grid, "width", "gridFrom");
  checkFunction("isWalkable", isWalkable);
  checkFunction("isGoal", isGoal);
  const { width, height } = grid;
  const queue = [indexOf(grid, start)];
  // For each cell reached: 1 + the first step of the walk that leads there.
  let firsts = spareMarks.pop();
  if (!firsts || firsts.length < width * height) firsts = new Uint8Array(width * height);
  firsts[queue[0]] = 1;
  try {
    for (let head = 0; head < queue.length; head++) {
      const cell = queue[head], fromY = cell / width | 0, fromX = cell - fromY * width;
      for (let way = 0; way < 4; way++) {
        const x = fromX + STEP_X[way], y = fromY + STEP_Y[way], next = y * width + x;
        if (x < 0 || y < 0 || x >= width || y >= height) continue;
        if (firsts[next] || !isWalkable(x, y)) continue;
        queue.push(next);
        firsts[next] = head === 0 ? way + 1 : firsts[cell];
        if (isGoal(x, y)) return NAMES[firsts[next] - 1];
      }
    }
    return undefined;
  } finally {
    for (const cell of queue) firsts[cell] = 0;
    spareMarks.push(firsts);
  }
}
