// What `stepToNearest` does on a level, without a call for every wall and empty cell. Bots and
// `explore` search hundreds of cells a turn, so this is where a sweep spends much of its time.
import type { Entity } from "../engine/entity.ts";
import type { Level } from "../engine/level.ts";
import type { Direction } from "../grid/directions.ts";
import { indexOf, type Point } from "../grid/grid.ts";

const NAMES: readonly Direction[] = ["north", "east", "south", "west"];

// An entry in the queue packs a cell's y and x, and the first step of the walk that leads there.
const X_SHIFT = 2, X_MASK = 0xfff, Y_SHIFT = 14;
const EAST = 1 << X_SHIFT, SOUTH = 1 << Y_SHIFT;

/** The cells of one search. */
class Frontier {
  readonly entries: Int32Array;
  /** `search` for each cell that this search has looked at. */
  readonly marks: Uint16Array;
  search = 0;

  constructor(size: number) {
    this.entries = new Int32Array(size);
    this.marks = new Uint16Array(size);
  }
}

/** Kept between searches. A callback may start another search, which takes its own. */
const spare: Frontier[] = [];

function takeFrontier(size: number): Frontier {
  const kept = spare.pop();
  const frontier = kept && kept.marks.length >= size && kept.search < 0xffff
    ? kept
    : new Frontier(size);
  frontier.search++;
  return frontier;
}

/** The first step of a shortest four-way walk to a goal, over the tiles whose cost is not 0. */
export function stepOverEvenGround(
  level: Level,
  from: Point,
  tileCosts: readonly number[],
  isGoal: (x: number, y: number) => boolean,
  mayPass?: (creature: Entity) => boolean,
): Direction | undefined {
  const { width, height, tiles, creatureIds } = level, start = indexOf(level, from);
  const frontier = takeFrontier(tiles.length), { entries, marks, search } = frontier;
  /** Marks a cell, and tells whether it is new and open. */
  const enters = (cell: number): boolean => {
    if (marks[cell] === search) return false;
    marks[cell] = search;
    return tileCosts[tiles[cell]] !== 0;
  };
  entries[0] = from.y * SOUTH + from.x * EAST;
  marks[start] = search;
  let found: Direction | undefined;
  for (let head = 0, tail = 1; head < tail; head++) {
    const entry = entries[head], x = entry >> X_SHIFT & X_MASK, y = entry >> Y_SHIFT;
    const cell = y * width + x, isStart = head === 0;
    if (!isStart) {
      if (creatureIds[cell] !== 0 && !mayPass?.(level.creatureAt(x, y)!)) continue;
      if (isGoal(x, y)) {
        found = NAMES[entry & 3];
        break;
      }
    }
    const turn = isStart ? 1 : 0;
    if (y > 0 && enters(cell - width)) entries[tail++] = entry - SOUTH;
    if (x < width - 1 && enters(cell + 1)) entries[tail++] = entry + EAST + turn;
    if (y < height - 1 && enters(cell + width)) entries[tail++] = entry + SOUTH + 2 * turn;
    if (x > 0 && enters(cell - 1)) entries[tail++] = entry - EAST + 3 * turn;
  }
  spare.push(frontier);
  return found;
}
