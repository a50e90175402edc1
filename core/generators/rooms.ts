import { checkKeys, checkWhole } from "../../base/checks.ts";
import { checkSize, type Grid, type Point } from "../grid/grid.ts";
import { checkRng, type Rng } from "./rng.ts";

/** A room's floor. */
export interface Room extends Point {
  readonly width: number;
  readonly height: number;
}

export interface RoomOptions {
  /** The shortest and the longest side of a room's floor: 3 and 9 by default. */
  readonly smallestRoom?: number;
  readonly largestRoom?: number;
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
): Grid & { readonly rooms: Room[] } {
  checkSize(width, height, 3);
  checkRng(rng);
  checkKeys("room option", options, ["smallestRoom", "largestRoom"]);
  const { smallestRoom = 3, largestRoom = Math.max(9, smallestRoom) } = options;
  checkWhole("smallestRoom", smallestRoom, 1);
  checkWhole("largestRoom", largestRoom, smallestRoom);
  const cells = new Uint8Array(width * height);

  const carve = (a: Point, b: Point) => {
    for (let y = Math.min(a.y, b.y); y <= Math.max(a.y, b.y); y++) {
      cells.fill(1, y * width + Math.min(a.x, b.x), y * width + Math.max(a.x, b.x) + 1);
    }
  };
  const side = (space: number) =>
    rng.int(Math.min(smallestRoom, space), Math.min(largestRoom, space));
  const furnish = (area: Room): Room[] => {
    const halves = halve(area, smallestRoom, largestRoom, rng);
    if (!halves) {
      const size = { width: side(area.width), height: side(area.height) };
      const x = area.x + rng.int(0, area.width - size.width);
      const y = area.y + rng.int(0, area.height - size.height);
      carve({ x, y }, { x: x + size.width - 1, y: y + size.height - 1 });
      return [{ x, y, ...size }];
    }
    const [first, second] = halves.map(furnish);
    const to = nearestCentre(second, centreOf(rng.pick(first))), from = nearestCentre(first, to);
    const bend = rng.chance(0.5) ? { x: from.x, y: to.y } : { x: to.x, y: from.y };
    carve(from, bend);
    carve(bend, to);
    return first.concat(second);
  };
  const rooms = furnish({ x: 1, y: 1, width: width - 2, height: height - 2 });
  return { width, height, cells, rooms };
}

/** Two parts with a wall between them, or undefined for an area that is the size for one room. */
function halve(area: Room, smallest: number, largest: number, rng: Rng): Room[] | undefined {
  const length = Math.max(area.width, area.height);
  if (length <= Math.max(largest + 4, 2 * smallest)) return undefined;
  const least = Math.max(smallest, Math.floor(length / 3));
  const cut = rng.int(least, length - 1 - least), rest = length - cut - 1;
  return area.width === length
    ? [{ ...area, width: cut }, { ...area, x: area.x + cut + 1, width: rest }]
    : [{ ...area, height: cut }, { ...area, y: area.y + cut + 1, height: rest }];
}

function centreOf({ x, y, width, height }: Room): Point {
  return { x: x + (width >> 1), y: y + (height >> 1) };
}

function nearestCentre(rooms: Room[], to: Point): Point {
  const distance = ({ x, y }: Point) => Math.abs(x - to.x) + Math.abs(y - to.y);
  return rooms.map(centreOf).reduce((best, one) => distance(one) < distance(best) ? one : best);
}
