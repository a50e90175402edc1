import { checkIs, checkWhole, unknownName } from "../../base/checks.ts";

/** The largest screen, map or picture layer: REXPaint's own largest, 2500×2500, is well inside. */
export const MAX_SIDE = 16_384, MAX_CELLS = 4096 * 4096;

/** Why a grid of this size is refused, if it is. */
export function sizeProblem(width: number, height: number): string | undefined {
  if (![width, height].every((side) => Number.isInteger(side) && side >= 0)) {
    return `${width}×${height} is no size: each side must be a whole number, 0 or more`;
  }
  if (Math.max(width, height) > MAX_SIDE || width * height > MAX_CELLS) {
    return `${width}×${height} is over the limit of 4096×4096 cells in all, and ${MAX_SIDE} a side`;
  }
}

/** Further off a screen than this, a position can only be a mistake. */
const FARTHEST = 1e9;

/** The value, if it is a whole number in range. */
export function whole(what: string, value: number, least = -FARTHEST): number {
  checkWhole(what, value, least, least < 0 ? FARTHEST : Infinity);
  return value;
}

export function checkScreen(screen: unknown): void {
  checkIs("a screen", screen, "glyphs", "game.screen() or new Screen(…)");
}

export function checkChoice<T extends string>(what: string, value: T, known: readonly string[]): T {
  if (!known.includes(value)) throw unknownName(what, value, known);
  return value;
}
