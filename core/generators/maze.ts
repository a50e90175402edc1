import { checkKeys } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { STEPS } from "../grid/directions.ts";
import { checkSize, type Grid } from "../grid/grid.ts";
import { checkRng, type Rng } from "./rng.ts";

/** The character of a maze. */
export interface MazeOptions {
  /** From 0 (the default: long, winding passages) to 1 (many short dead ends). */
  readonly branching?: number;
  /** The chance that a dead end is broken through. At 0, the default, every way is the only one. */
  readonly loops?: number;
}

/**
 * A maze with a solid edge, 1 for floor, in which four-way moves reach all floor. Every cell whose x
 * and y are odd is floor, so an even width or height leaves that edge two cells thick.
 */
export function generateMaze(
  width: number,
  height: number,
  rng: Rng,
  options: MazeOptions = {},
): Grid {
  checkSize(width, height, 3);
  checkRng(rng);
  checkKeys("maze option", options, ["branching", "loops"]);
  const { branching = 0, loops = 0 } = options;
  for (const [name, share] of Object.entries({ branching, loops })) {
    if (typeof share === "number" && share >= 0 && share <= 1) continue;
    throw new InputError(`Cannot use ${quoted(share)} as a maze's ${name}: give 0 to 1`);
  }
  const cells = new Uint8Array(width * height);
  /** The steps from a junction that lead, through a wall, to another junction. */
  const stepsFrom = (cell: number): number[] =>
    STEPS.filter(([dx, dy]) => {
      const x = cell % width + 2 * dx, y = (cell / width | 0) + 2 * dy;
      return x > 0 && y > 0 && x < width - 1 && y < height - 1;
    }).map(([dx, dy]) => dy * width + dx);

  // A growing tree: it digs on from its newest junction, or by `branching` from any.
  const growing = [width + 1], junctions = [width + 1];
  cells[width + 1] = 1;
  while (growing.length > 0) {
    const last = growing.length - 1, at = rng.chance(branching) ? rng.int(0, last) : last;
    const cell = growing[at],
      step = rng.take(stepsFrom(cell).filter((by) => !cells[cell + 2 * by]));
    if (step === undefined) {
      growing[at] = growing[last];
      growing.pop();
    } else {
      cells[cell + step] = cells[cell + 2 * step] = 1;
      growing.push(cell + 2 * step);
      if (loops > 0) junctions.push(cell + 2 * step);
    }
  }
  for (const cell of junctions) {
    const steps = stepsFrom(cell), walled = steps.filter((by) => !cells[cell + by]);
    const isDeadEnd = walled.length > 0 && walled.length === steps.length - 1;
    if (isDeadEnd && rng.chance(loops)) cells[cell + rng.pick(walled)] = 1;
  }
  return { width, height, cells };
}
