import { checkKeys } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";

/** How a walker may move. */
export interface PathOptions {
  /** 4 by default. */
  readonly ways?: 4 | 8;
  /** Multiplies the cost of a diagonal step: from 1 (the default) to 2, such as `Math.SQRT2`. */
  readonly diagonalCost?: number;
  /** Whether a diagonal step may pass beside a wall. True by default. */
  readonly cutCorners?: boolean;
  /** Paths that cost more are not looked for, which bounds the search. No limit by default. */
  readonly maxCost?: number;
}

export type Moves = Required<PathOptions>;

/** The four straight steps, then the four diagonal ones. */
export const STEP_X = Int8Array.of(0, 1, 0, -1, 1, 1, -1, -1);
export const STEP_Y = Int8Array.of(-1, 0, 1, 0, -1, 1, 1, -1);

const OPTIONS = ["ways", "diagonalCost", "cutCorners", "maxCost"];

/** Sums of fractional costs that differ by less than this are equal but for rounding. */
export const ROUNDING = 1e-9;

export function movesOf(options: PathOptions): Moves {
  checkKeys("path option", options, OPTIONS);
  const { ways = 4, diagonalCost = 1, cutCorners = true, maxCost = Infinity } = options;
  if (ways !== 4 && ways !== 8) {
    throw new InputError(`Cannot move in ${quoted(ways)} ways: give 4 or 8`);
  }
  if (typeof diagonalCost !== "number" || !(diagonalCost >= 1 && diagonalCost <= 2)) {
    throw new InputError(`Cannot use ${quoted(diagonalCost)} as diagonalCost: give 1 to 2`);
  }
  if (typeof maxCost !== "number" || !(maxCost >= 0)) {
    throw new InputError(`Cannot use ${quoted(maxCost)} as maxCost: give a number from 0 up`);
  }
  return { ways, diagonalCost, cutCorners, maxCost };
}
