import { type Direction, DIRECTIONS } from "./directions.ts";

/** The first step of a shortest four-way walk to the nearest goal other than the start. */
export function stepToNearest(
  grid: { width: number; height: number },
  start: { x: number; y: number },
  isWalkable: (x: number, y: number) => boolean,
  isGoal: (x: number, y: number) => boolean,
): Direction | undefined {
  const reached = new Uint8Array(grid.width * grid.height);
  reached[start.y * grid.width + start.x] = 1;
  const queue: { x: number; y: number; first?: Direction }[] = [{ x: start.x, y: start.y }];
  for (const from of queue) {
    for (const [direction, [dx, dy]] of Object.entries(DIRECTIONS)) {
      const x = from.x + dx, y = from.y + dy;
      if (x < 0 || y < 0 || x >= grid.width || y >= grid.height) continue;
      if (reached[y * grid.width + x] || !isWalkable(x, y)) continue;
      reached[y * grid.width + x] = 1;
      const first = from.first ?? direction as Direction;
      if (isGoal(x, y)) return first;
      queue.push({ x, y, first });
    }
  }
  return undefined;
}
