import { checkKeys, checkWhole } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { checkSize, type Grid, type Point } from "../grid/grid.ts";
import { checkRng, type Rng } from "./rng.ts";

/** A room's floor. */
export interface Room extends Point {
  /** In cells, without the walls. */
  readonly width: number;
  /** In cells, without the walls. */
  readonly height: number;
}

/** The size of rooms, and how they are joined. */
export interface RoomOptions {
  /** The shortest side of a room's floor: 3 by default. */
  readonly smallestRoom?: number;
  /** The longest: 9 by default. */
  readonly largestRoom?: number;
  /** Makes every opening of a room one cell wide, and lists them. Rooms then have odd sides. */
  readonly doors?: boolean;
  /** Corridors beyond those that join all rooms, which make loops. 0 by default. */
  readonly extraCorridors?: number;
}

/** A grid of rooms and corridors. */
export interface RoomGrid extends Grid {
  /** No two touch. */
  readonly rooms: Room[];
  /** With the option `doors`: each opening in a room's wall. It is floor, between two walls. */
  readonly doors: Point[];
}

/** Rooms, and corridors as rectangles one cell wide. */
interface Plan {
  readonly rooms: Room[];
  readonly corridors: Room[];
}

/** What a plan keeps to, in its own cells. */
interface Measures {
  readonly smallest: number;
  readonly largest: number;
  /** Left between the halves of an area. */
  readonly wall: number;
  /** An area may be this much longer than the largest room before it is halved. */
  readonly slack: number;
}

/**
 * Rooms and corridors with a solid edge, 1 for floor, in which four-way moves reach all floor. The
 * area is halved until each part fits one room, and a corridor joins the halves of every cut.
 */
export function generateRooms(
  width: number,
  height: number,
  rng: Rng,
  options: RoomOptions = {},
): RoomGrid {
  checkSize(width, height, 3);
  checkRng(rng);
  checkKeys("room option", options, ["smallestRoom", "largestRoom", "doors", "extraCorridors"]);
  const { smallestRoom: smallest = 3, largestRoom: largest = Math.max(9, smallest) } = options;
  const { doors = false, extraCorridors = 0 } = options;
  checkWhole("smallestRoom", smallest, 1);
  checkWhole("largestRoom", largest, smallest);
  checkWhole("extraCorridors", extraCorridors, 0, 10_000);
  if (typeof doors !== "boolean") {
    throw new InputError(`Cannot use ${quoted(doors)} as doors: give true or false`);
  }
  const area = { x: 1, y: 1, width: width - 2, height: height - 2 };
  const { rooms, corridors } = doors
    ? planOnOddCells(area, smallest, largest, extraCorridors, rng)
    : plan(area, { smallest, largest, wall: 1, slack: 4 }, extraCorridors, rng);
  const grid = { width, height, cells: new Uint8Array(width * height) };
  for (const part of [...rooms, ...corridors]) {
    for (let y = part.y; y < part.y + part.height; y++) {
      grid.cells.fill(1, y * width + part.x, y * width + part.x + part.width);
    }
  }
  return { ...grid, rooms, doors: doors ? openingsOf(grid, rooms) : [] };
}

/** Walls then lie on even lines and corridors on odd ones, so a corridor can only cross a wall. */
function planOnOddCells(
  area: Room,
  smallest: number,
  largest: number,
  extra: number,
  rng: Rng,
): Plan {
  const measures = { smallest: (smallest >> 1) + 1, largest: largest + 1 >> 1, wall: 0, slack: 3 };
  if (measures.smallest > measures.largest) {
    throw new InputError(
      `Cannot give doors to rooms of exactly ${smallest} cells a side: their sides must be odd\n` +
        "Lower smallestRoom or raise largestRoom.",
    );
  }
  const halved = { x: 0, y: 0, width: area.width + 1 >> 1, height: area.height + 1 >> 1 };
  const { rooms, corridors } = plan(halved, measures, extra, rng);
  const doubled = ({ x, y, width, height }: Room): Room => (
    { x: 2 * x + 1, y: 2 * y + 1, width: 2 * width - 1, height: 2 * height - 1 }
  );
  return { rooms: rooms.map(doubled), corridors: corridors.map(doubled) };
}

function plan(whole: Room, measures: Measures, extraCorridors: number, rng: Rng): Plan {
  const corridors: Room[] = [];
  const join = (from: Point, to: Point) => {
    const bend = rng.chance(0.5) ? { x: from.x, y: to.y } : { x: to.x, y: from.y };
    corridors.push(spanning(from, bend), spanning(bend, to));
  };
  const side = (space: number) =>
    rng.int(Math.min(measures.smallest, space), Math.min(measures.largest, space));
  const furnish = (area: Room): Room[] => {
    const halves = halve(area, measures, rng);
    if (!halves) {
      const size = { width: side(area.width), height: side(area.height) };
      const x = area.x + rng.int(0, area.width - size.width);
      const y = area.y + rng.int(0, area.height - size.height);
      return [{ x, y, ...size }];
    }
    const [first, second] = halves.map(furnish);
    const to = nearestCentre(second, centreOf(rng.pick(first)));
    join(nearestCentre(first, to), to);
    return first.concat(second);
  };
  const rooms = furnish(whole);
  for (let made = 0; made < extraCorridors && rooms.length > 2; made++) {
    // Rooms that are near in the list are near on the map, and next ones are mostly joined already.
    const at = rng.int(0, rooms.length - 3);
    join(centreOf(rooms[at]), centreOf(rooms[rng.int(at + 2, Math.min(at + 3, rooms.length - 1))]));
  }
  return { rooms, corridors };
}

/** Two parts, or undefined for an area that is the size for one room. */
function halve(area: Room, measures: Measures, rng: Rng): Room[] | undefined {
  const { smallest, largest, wall, slack } = measures, length = Math.max(area.width, area.height);
  if (length <= Math.max(largest + slack, 2 * smallest)) return undefined;
  const least = Math.max(smallest, Math.floor(length / 3));
  const cut = rng.int(least, length - wall - least), rest = length - cut - wall;
  return area.width === length
    ? [{ ...area, width: cut }, { ...area, x: area.x + cut + wall, width: rest }]
    : [{ ...area, height: cut }, { ...area, y: area.y + cut + wall, height: rest }];
}

function spanning(a: Point, b: Point): Room {
  const x = Math.min(a.x, b.x), y = Math.min(a.y, b.y);
  return { x, y, width: Math.abs(a.x - b.x) + 1, height: Math.abs(a.y - b.y) + 1 };
}

function centreOf({ x, y, width, height }: Room): Point {
  return { x: x + (width >> 1), y: y + (height >> 1) };
}

function nearestCentre(rooms: Room[], to: Point): Point {
  const distance = ({ x, y }: Point) => Math.abs(x - to.x) + Math.abs(y - to.y);
  return rooms.map(centreOf).reduce((best, one) => distance(one) < distance(best) ? one : best);
}

/** Each once, though two rooms may share a wall. */
function openingsOf({ width, cells }: Grid, rooms: Room[]): Point[] {
  const openings = new Map<number, Point>();
  const look = (x: number, y: number) =>
    cells[y * width + x] && openings.set(y * width + x, { x, y });
  for (const room of rooms) {
    for (let x = room.x; x < room.x + room.width; x++) {
      look(x, room.y - 1);
      look(x, room.y + room.height);
    }
    for (let y = room.y; y < room.y + room.height; y++) {
      look(room.x - 1, y);
      look(room.x + room.width, y);
    }
  }
  return [...openings.values()];
}
