import { checkKeys, checkWhole } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { checkSize, type Grid } from "../grid/grid.ts";
import { joinPockets } from "./pockets.ts";
import { checkRng, type Rng } from "./rng.ts";

/** The rules of a cave's cellular automaton. */
export interface CaveOptions {
  /** The share of cells that start as floor. */
  readonly fill?: number;
  /** How often the rules are applied. More make smoother walls. */
  readonly generations?: number;
  /** With how many floor neighbours, of eight, a wall becomes floor. */
  readonly born?: readonly number[];
  /** With how many floor neighbours a floor stays floor. */
  readonly survive?: readonly number[];
  /** Pockets of floor with this many cells or fewer are filled; larger ones get a tunnel. */
  readonly largestFilledPocket?: number;
}

const CAVE_DEFAULTS: Required<CaveOptions> = Object.freeze({
  fill: 0.5,
  generations: 3,
  born: [5, 6, 7, 8],
  survive: [4, 5, 6, 7, 8],
  largestFilledPocket: 20,
});

/**
 * A cellular cave with a solid edge, 1 for floor, in which four-way moves reach all floor.
 *
 * @example
 * ```ts
 * import { expect, findPath, generateCave, pointOf, Rng } from "gridbench";
 *
 * const cave = generateCave(60, 30, new Rng("any text"));
 * const first = pointOf(cave, cave.cells.indexOf(1));
 * const last = pointOf(cave, cave.cells.lastIndexOf(1));
 * expect(findPath(cave, first, last)).toBeDefined();
 * ```
 */
export function generateCave(
  width: number,
  height: number,
  rng: Rng,
  options: CaveOptions = {},
): Grid {
  checkSize(width, height, 3);
  checkRng(rng);
  checkKeys("cave option", options, Object.keys(CAVE_DEFAULTS));
  const {
    fill = CAVE_DEFAULTS.fill,
    generations = CAVE_DEFAULTS.generations,
    born = CAVE_DEFAULTS.born,
    survive = CAVE_DEFAULTS.survive,
    largestFilledPocket = CAVE_DEFAULTS.largestFilledPocket,
  } = options;
  if (typeof fill !== "number" || !(fill >= 0 && fill <= 1)) {
    throw new InputError(`Cannot use ${quoted(fill)} as a cave's fill: give 0 to 1`);
  }
  checkWhole("a cave's generations", generations, 0, 100);
  checkWhole("largestFilledPocket", largestFilledPocket, 0);
  const fates = fatesOf(born, survive);

  let cells = scatter(width, height, fill, rng), spare: Uint8Array = new Uint8Array(cells.length);
  for (let generation = 0; generation < generations; generation++) {
    evolve(cells, spare, width, fates);
    [cells, spare] = [spare, cells];
  }
  const grid = { width, height, cells };
  joinPockets(grid, largestFilledPocket);
  return grid;
}

/** A cell's next value, by the floor in its block of nine, plus 10 if it is floor itself. */
function fatesOf(born: readonly number[], survive: readonly number[]): Uint8Array {
  for (const count of [...born, ...survive]) checkWhole("a count of neighbours", count, 0, 8);
  const fates = new Uint8Array(20);
  for (const count of born) fates[count] = 1;
  for (const count of survive) fates[count + 11] = 1;
  return fates;
}

function scatter(width: number, height: number, fill: number, rng: Rng): Uint8Array {
  const cells = new Uint8Array(width * height);
  // One draw decides two cells, sixteen bits each.
  const limit = Math.round(fill * 0x10000);
  for (let y = 1; y < height - 1; y++) {
    const end = (y + 1) * width - 1;
    for (let cell = y * width + 1; cell < end; cell += 2) {
      const bits = rng.uint32() | 0;
      cells[cell] = ((bits & 0xffff) - limit) >>> 31;
      cells[cell + 1] = ((bits >>> 16) - limit) >>> 31;
    }
    cells[end] = 0;
  }
  return cells;
}

function evolve(old: Uint8Array, next: Uint8Array, width: number, fates: Uint8Array): void {
  for (let row = width; row < old.length - width; row += width) {
    // The block of nine slides along as three column sums.
    let left = 0, middle = old[row + 1 - width] + old[row + 1] + old[row + 1 + width];
    for (let cell = row + 1; cell < row + width - 1; cell++) {
      const right = old[cell + 1 - width] + old[cell + 1] + old[cell + 1 + width];
      next[cell] = fates[left + middle + right + 10 * old[cell]];
      left = middle;
      middle = right;
    }
  }
}
