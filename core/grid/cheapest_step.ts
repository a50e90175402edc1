import { COMPASS, type Compass } from "./directions.ts";
import { indexOf, type Point } from "./grid.ts";
import { STEP_X, STEP_Y } from "./moves.ts";
import { HeapQueue } from "./queues.ts";

const NAMES = Object.keys(COMPASS) as Compass[];

/** Added to a diagonal step, so that of two equal walks the straighter one wins. */
const SLANT = 2 ** -20;

/** The ground as one walker finds it. */
export interface Ground {
  readonly width: number;
  readonly height: number;
  readonly ways: 4 | 8;
  /** What entering a cell costs; 0 where the walker cannot go. */
  costAt(x: number, y: number): number;
  /** Whether a diagonal step may pass beside this cell. */
  mayCut(x: number, y: number): boolean;
}

/** What one search notes. It is all 0 between searches. */
interface Notes {
  readonly costs: Float64Array;
  /** For each cell reached: 1 + the first step of the walk that leads there. */
  readonly firsts: Uint8Array;
  readonly queue: HeapQueue;
}

/** A callback may start another search, which takes its own. */
const spareNotes: Notes[] = [];

function takeNotes(size: number): Notes {
  const notes = spareNotes.pop();
  if (notes && notes.firsts.length >= size) return notes;
  return { costs: new Float64Array(size), firsts: new Uint8Array(size), queue: new HeapQueue() };
}

/** The first step of a cheapest walk to a goal other than the start, if one is within `maxCost`. */
export function cheapestStep(
  ground: Ground,
  start: Point,
  isGoal: (x: number, y: number) => boolean,
  maxCost = Infinity,
): Compass | undefined {
  const { width, height, ways } = ground, origin = indexOf(ground, start), reached = [origin];
  const notes = takeNotes(width * height), { costs, firsts, queue } = notes;
  queue.reset();
  queue.push(origin, 0);
  firsts[origin] = 1;
  try {
    for (let cell = queue.pop(); cell >= 0; cell = queue.pop()) {
      const fromY = cell / width | 0, fromX = cell - fromY * width;
      if (cell !== origin && isGoal(fromX, fromY)) return NAMES[firsts[cell] - 1];
      for (let way = 0; way < ways; way++) {
        const x = fromX + STEP_X[way], y = fromY + STEP_Y[way], next = y * width + x;
        if (x < 0 || y < 0 || x >= width || y >= height) continue;
        // No step costs under 1, so this spares most cells the question.
        if (firsts[next] && costs[next] <= costs[cell] + 1) continue;
        const price = ground.costAt(x, y), cost = costs[cell] + price + (way > 3 ? SLANT : 0);
        if (price === 0 || Math.floor(cost) > maxCost) continue;
        if (firsts[next] && costs[next] <= cost) continue;
        if (way > 3 && !(ground.mayCut(x, fromY) && ground.mayCut(fromX, y))) continue;
        if (!firsts[next]) reached.push(next);
        firsts[next] = cell === origin ? way + 1 : firsts[cell];
        queue.push(next, costs[next] = cost);
      }
    }
    return undefined;
  } finally {
    for (const cell of reached) costs[cell] = firsts[cell] = 0;
    spareNotes.push(notes);
  }
}
