import { checkFunction, checkWhole } from "../../base/checks.ts";
import { checkGrid, type Grid, indexOf, type Point } from "./grid.ts";

/**
 * Symmetric shadowcasting: one open cell sees another exactly when that one sees it. Calls `reveal`
 * once for each cell in sight, walls included. `radius` may be Infinity.
 *
 * @example
 * ```ts
 * import { expect, fieldOfView, gridFrom } from "gridbench";
 *
 * const row = "..#..", seen = new Set<number>();
 * const grid = gridFrom(5, 1, (x) => row[x] === ".");
 * fieldOfView(grid, { x: 0, y: 0 }, Infinity, (x) => seen.add(x));
 * expect(seen).toEqual(new Set([0, 1, 2])); // the wall, and nothing behind it
 * ```
 */
export function fieldOfView(
  grid: Grid,
  origin: Point,
  radius: number,
  reveal: (x: number, y: number) => void,
): void {
  checkGrid(grid);
  indexOf(grid, origin);
  if (radius !== Infinity) checkWhole("a sight radius", radius, 0);
  checkFunction("reveal", reveal);
  const { x, y } = origin;
  const east = grid.width - 1 - x, south = grid.height - 1 - y;
  const reach = Math.min(radius, grid.width + grid.height);
  reveal(x, y);
  new Quadrant(grid, x, y, reach, reveal, 0, -1, y, x, east).scan(1, -1, 1, 1, 1);
  new Quadrant(grid, x, y, reach, reveal, 1, 0, east, y, south).scan(1, -1, 1, 1, 1);
  new Quadrant(grid, x, y, reach, reveal, 0, 1, south, east, x).scan(1, -1, 1, 1, 1);
  new Quadrant(grid, x, y, reach, reveal, -1, 0, x, south, y).scan(1, -1, 1, 1, 1);
}

/** A quarter of the view, as rows that run across the direction (dx, dy). */
class Quadrant {
  constructor(
    readonly grid: Grid,
    readonly x: number,
    readonly y: number,
    readonly radius: number,
    readonly reveal: (x: number, y: number) => void,
    readonly dx: number,
    readonly dy: number,
    /** How many cells lie between the origin and the grid's edge ahead, to the left and right. */
    readonly ahead: number,
    readonly left: number,
    readonly right: number,
  ) {}

  /** Scans from `row` on between two slopes. They are fractions, so that ties are exact. */
  scan(row: number, fromN: number, fromD: number, toN: number, toD: number): void {
    const { x, y, dx, dy, radius, reveal, left, right } = this;
    const { cells, width } = this.grid;
    const lastRow = Math.min(radius, this.ahead), across = dx * width - dy;
    for (; row <= lastRow; row++) {
      const room = radius * (radius + 1) - row * row;
      const first = Math.max(-left, Math.floor((2 * row * fromN + fromD) / (2 * fromD))) | 0;
      const last = Math.min(right, Math.ceil((2 * row * toN - toD) / (2 * toD))) | 0;
      let index = (y + dy * row) * width + x + dx * row + first * across;
      let wasOpen = false;
      for (let column = first; column <= last; column++, index += across) {
        const open = cells[index] !== 0;
        // An open cell is seen only if its centre is. The left diagonal is the next quarter's.
        const seen = !open || (column * fromD >= row * fromN && column * toD <= row * toN);
        if (seen && column * column <= room && column + row !== 0) {
          reveal(x + dx * row - dy * column, y + dy * row + dx * column);
        }
        if (open === wasOpen) continue;
        wasOpen = open;
        if (!open) this.scan(row + 1, fromN, fromD, 2 * column - 1, 2 * row);
        else if (column > first) {
          fromN = 2 * column - 1;
          fromD = 2 * row;
        }
      }
      if (!wasOpen) return;
    }
  }
}
