import { checkFunction, checkIs, checkWhole, numberFrom } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";

/** (0, 0) is the top left. */
export interface Point {
  /** The column, growing eastward. */
  readonly x: number;
  /** The row, growing southward. */
  readonly y: number;
}

/**
 * Cells row by row, at `y * width + x`. 0 is a wall. Any other value lets light through, and is
 * what a path pays to enter the cell.
 */
export interface Grid {
  /** The number of columns. */
  readonly width: number;
  /** The number of rows. */
  readonly height: number;
  /** `width × height` values. */
  readonly cells: Uint8Array;
}

export const LARGEST_SIDE = 4096;

export function checkSize(width: number, height: number, least = 1): void {
  checkWhole("a width", width, least, LARGEST_SIDE);
  checkWhole("a height", height, least, LARGEST_SIDE);
}

/** A grid of your own map. `cellAt` gives whether a cell is open, or its cost from 0 to 255. */
export function gridFrom(
  width: number,
  height: number,
  cellAt: (x: number, y: number) => boolean | number,
): Grid {
  checkFunction("cellAt", cellAt);
  checkSize(width, height);
  const cells = new Uint8Array(width * height);
  for (let y = 0, index = 0; y < height; y++) {
    for (let x = 0; x < width; x++, index++) {
      const cost = +cellAt(x, y);
      cells[index] = cost;
      if (cells[index] !== cost) checkWhole(`the cost of cell (${x}, ${y})`, cost, 0, 255);
    }
  }
  return { width, height, cells };
}

export function checkGrid(grid: Grid): void {
  if (grid?.cells instanceof Uint8Array && grid.cells.length === grid.width * grid.height) return;
  throw new InputError(
    "Cannot use that as a grid: `cells` must be a Uint8Array of width × height\n" +
      "gridFrom(width, height, isOpen) makes one, and a level has `walkable` and `transparent`.",
  );
}

export function checkPoint(point: Point): void {
  if (point?.x !== undefined) return;
  throw new InputError(`Cannot use ${quoted(point)} as a cell: give { x, y }`);
}

/** The index of a point's cell; a point that is not on the grid is refused. */
export function indexOf({ width, height }: { width: number; height: number }, at: Point): number {
  const x = at?.x, y = at?.y;
  if (Number.isInteger(x) && Number.isInteger(y) && x >= 0 && y >= 0 && x < width && y < height) {
    return y * width + x;
  }
  throw new InputError(
    `Cannot use the cell (${quoted(x)}, ${quoted(y)}): ` +
      `give { x, y } with x from 0 to ${width - 1} and y from 0 to ${height - 1}`,
  );
}

/** The cell at an index of a grid's `cells`. */
export function pointOf(grid: { width: number }, index: number): Point {
  const width = grid?.width;
  if (width === undefined) checkIs("a grid", grid, "width", "gridFrom");
  index = numberFrom("a cell's index", index);
  const y = index / width | 0;
  return { x: index - y * width, y };
}

/** The square of the straight distance: a whole number, so that comparisons are exact. */
export function squaredDistance(one: Point, other: Point): number {
  const dx = one.x - other.x, dy = one.y - other.y;
  return dx * dx + dy * dy;
}

/** Whether two cells are at most `distance` apart in a straight line. */
export function isWithin(one: Point, other: Point, distance: number): boolean {
  checkPoint(one);
  checkPoint(other);
  distance = numberFrom("a distance", distance);
  return squaredDistance(one, other) <= distance * distance;
}
