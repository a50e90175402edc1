// A walker that heads for one cell turn after turn would search the same ground each time. So the
// distances to that cell are kept, for as long as no tile changes.
import type { Entity } from "../engine/entity.ts";
import type { Level } from "../engine/level.ts";
import { DijkstraMap } from "../grid/dijkstra_map.ts";
import { type Direction, directionTo } from "../grid/directions.ts";
import type { Point } from "../grid/grid.ts";

/** A search of the whole level pays only for a goal that has been asked for this often in a row. */
const PATIENCE = 4;

interface Way extends Point {
  readonly revision: number;
  asked: number;
  distances?: DijkstraMap;
}

const ways = new WeakMap<Level, Way>();

function distancesTo(level: Level, { x, y }: Point): DijkstraMap | undefined {
  let way = ways.get(level);
  if (way?.revision !== level.revision || way.x !== x || way.y !== y) {
    ways.set(level, way = { x, y, revision: level.revision, asked: 0 });
  }
  if (++way.asked < PATIENCE) return undefined;
  return way.distances ??= new DijkstraMap(level.walkable, [way]);
}

/**
 * The step that a four-way search over walkable tiles would find, or undefined if it takes that
 * search to tell. Both prefer north, east, south and west in that order, so if nobody blocks the way
 * that is best on an empty level, it is the best now.
 */
export function stepAlongKeptWay(
  level: Level,
  from: Point,
  goal: Point,
  mayPass?: (creature: Entity) => boolean,
): Direction | undefined {
  const distances = distancesTo(level, goal), first = distances?.toward(from);
  for (let cell = first; cell; cell = distances!.toward(cell)) {
    const creature = level.creatureAt(cell.x, cell.y);
    if (creature && !mayPass?.(creature)) return undefined;
  }
  return first && directionTo(from, first);
}
