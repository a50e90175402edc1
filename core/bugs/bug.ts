import type { Game } from "../game/game.ts";
import type { Breach, Step } from "./checked_game.ts";
import type { Invariants } from "./invariants.ts";
import { type BreakingSteps, shrinkSteps } from "./shrink.ts";

/** A broken invariant, and a short way to break it again with `playChecked`. */
export interface Bug extends Breach {
  /** The seed of the game. */
  readonly seed: number;
  /** Makes the game that the steps start from. It throws if starting is what is broken. */
  readonly start: () => Game;
  /** The steps, after shrinking. */
  readonly steps: readonly Step[];
  /** How many steps there were before shrinking. */
  readonly stepsBefore: number;
  /** False if the same steps played differently a second time, so that none could be left out. */
  readonly repeats: boolean;
}

/** Shrinks steps that broke an invariant. */
export function shrunkBug(
  seed: number,
  start: () => Game,
  found: BreakingSteps,
  invariants?: Invariants,
): Bug {
  const shrunk = shrinkSteps(start, found, invariants), { breach, steps } = shrunk ?? found;
  return { ...breach, seed, start, steps, stepsBefore: found.steps.length, repeats: !!shrunk };
}
