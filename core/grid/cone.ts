import { checkFunction, checkKeys } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { type Compass, stepOf } from "./directions.ts";
import { fieldOfView } from "./fov.ts";
import { checkGrid, type Grid, indexOf, type Point } from "./grid.ts";

/** The part of a field of view that someone faces. */
export interface Cone {
  /** A direction, or a cell to look toward. */
  readonly facing: Compass | Point;
  /** Its whole width, from 0 to 360. 90 by default. */
  readonly degrees?: number;
}

/** Keeps cells that lie exactly on an edge inside, however an engine rounds `Math.cos`. */
const SLACK = 1e-12;

/** As `fieldOfView`, for the origin and the cells whose centres lie in the cone or on its edges. */
export function coneOfView(
  grid: Grid,
  origin: Point,
  radius: number,
  cone: Cone,
  reveal: (x: number, y: number) => void,
): void {
  checkGrid(grid);
  checkKeys("cone option", cone, ["facing", "degrees"]);
  checkFunction("reveal", reveal);
  indexOf(grid, origin);
  const { facing, degrees = 90 } = cone;
  if (typeof degrees !== "number" || !(degrees >= 0 && degrees <= 360)) {
    throw new InputError(`Cannot use ${quoted(degrees)} as a cone's degrees: give 0 to 360`);
  }
  const [aheadX, aheadY] = typeof facing === "object" && facing !== null
    ? [facing.x - origin.x, facing.y - origin.y]
    : stepOf(facing, 8);
  const ahead = aheadX * aheadX + aheadY * aheadY,
    least = Math.cos(degrees * Math.PI / 360) - SLACK;
  if (!(ahead > 0)) {
    throw new InputError("Cannot face that cell: give { x, y } of another cell than the origin");
  }
  fieldOfView(grid, origin, radius, (x, y) => {
    const dx = x - origin.x, dy = y - origin.y;
    if (dx * aheadX + dy * aheadY >= least * Math.sqrt(ahead * (dx * dx + dy * dy))) reveal(x, y);
  });
}
