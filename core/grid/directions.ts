import { unknownName } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { checkPoint, type Point } from "./grid.ts";

/** y grows southward. */
export const DIRECTIONS = {
  north: [0, -1],
  east: [1, 0],
  south: [0, 1],
  west: [-1, 0],
} as const;

/** The four straight directions, then the four diagonal ones. */
export const COMPASS = {
  ...DIRECTIONS,
  northeast: [1, -1],
  southeast: [1, 1],
  southwest: [-1, 1],
  northwest: [-1, -1],
} as const;

/** One of the four straight directions. */
export type Direction = "north" | "east" | "south" | "west";

/** One of the eight directions. */
export type Compass = Direction | "northeast" | "southeast" | "southwest" | "northwest";

/** The four straight steps, clockwise from north. */
export const STEPS: readonly (readonly [dx: number, dy: number])[] = Object.values(DIRECTIONS);

/** `STEPS`, and then the four diagonal steps. */
export const EIGHT_STEPS: readonly (readonly [dx: number, dy: number])[] = Object.values(COMPASS);

/** The step that a direction stands for. A diagonal one is refused unless `ways` is 8. */
export function stepOf(
  direction: Compass | undefined,
  ways = 4,
): readonly [dx: number, dy: number] {
  const known = +ways === 8 ? COMPASS : DIRECTIONS;
  if (direction && Object.hasOwn(known, direction)) return COMPASS[direction];
  if (direction && Object.hasOwn(COMPASS, direction)) {
    throw new InputError(
      `Cannot step ${direction}: these rules move in four directions\n` +
        "The setting `ways: 8` allows diagonals. In a move of your own, use stepOf(direction, 8).",
    );
  }
  throw unknownName("direction", direction, Object.keys(known));
}

/** The straight direction from one cell to a neighbouring one. */
export function directionTo(from: Point, to: Point): Direction;
/** With `ways` 8, a diagonal neighbour gives a diagonal direction, such as "southeast". */
export function directionTo(from: Point, to: Point, ways: 4 | 8): Compass;
export function directionTo(from: Point, to: Point, ways = 4): Compass {
  checkPoint(from);
  checkPoint(to);
  const dx = to.x - from.x, dy = to.y - from.y;
  const vertical = dy < 0 ? "north" : "south", horizontal = dx < 0 ? "west" : "east";
  if (dx === 0) return vertical;
  return +ways === 8 && dy !== 0 ? `${vertical}${horizontal}` : horizontal;
}
