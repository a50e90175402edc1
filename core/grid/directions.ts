import { unknownName } from "../../base/checks.ts";
import type { Point } from "./grid.ts";

/** y grows southward. */
export const DIRECTIONS = {
  north: [0, -1],
  east: [1, 0],
  south: [0, 1],
  west: [-1, 0],
} as const;

export type Direction = keyof typeof DIRECTIONS;

export const STEPS: readonly (readonly [dx: number, dy: number])[] = Object.values(DIRECTIONS);

export function stepOf(direction: Direction | undefined): readonly [dx: number, dy: number] {
  if (direction && Object.hasOwn(DIRECTIONS, direction)) return DIRECTIONS[direction];
  throw unknownName("direction", direction, Object.keys(DIRECTIONS));
}

/** The direction from one cell to a neighbouring one. */
export function directionTo(from: Point, to: Point): Direction {
  if (to.x === from.x) return to.y < from.y ? "north" : "south";
  return to.x < from.x ? "west" : "east";
}
