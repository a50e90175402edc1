// Where a Tiled object lies, in cells. Tiled gives its measures in pixels.
import type { Point } from "../../grid/grid.ts";
import type { MapObject } from "./editor_map.ts";
import { boxOutline } from "./map_builder.ts";
import type { TiledMap, TiledObject } from "./tiled_documents.ts";

const ELLIPSE_CORNERS = 32;

/** An object's middle and outline. `offset` is its layer's, and `alignment` its tileset's. */
export function shapeOf(
  object: TiledObject,
  map: TiledMap,
  offset: Point,
  alignment: string,
): Omit<MapObject, "kind"> {
  const angle = (object.rotation ?? 0) * Math.PI / 180;
  const cos = Math.cos(angle), sin = Math.sin(angle), shift = unprojected(offset, map);
  const place = ({ x, y }: Point) =>
    toCells({
      x: object.x + shift.x + x * cos - y * sin,
      y: object.y + shift.y + x * sin + y * cos,
    }, map);
  const corners = cornersOf(object, map, alignment);
  const middle = (axis: "x" | "y") =>
    (corners.reduce((least, corner) => Math.min(least, corner[axis]), Infinity) +
      corners.reduce((most, corner) => Math.max(most, corner[axis]), -Infinity)) / 2;
  return {
    centre: place({ x: middle("x"), y: middle("y") }),
    outline: corners.length > 2 ? corners.map(place) : [],
  };
}

/** The corners from the object's own position, before it is turned. A line is where it starts. */
function cornersOf(object: TiledObject, map: TiledMap, alignment: string): Point[] {
  const { width = 0, height = 0, gid, polygon, polyline } = object;
  if (polygon?.length) return polygon;
  if (polyline?.length) return [polyline[0]];
  if (gid !== undefined) {
    const isAligned = alignment !== "" && alignment !== "unspecified";
    // An isometric tile stands on the near corner of its cell, however tall its picture is.
    if (map.orientation === "isometric") {
      const back = !isAligned || alignment.includes("bottom") ? -map.tileheight / 2 : 0;
      return [{ x: back, y: back }];
    }
    const [wide, high] = [width || map.tilewidth, height || map.tileheight];
    const share = (near: string, far: string) =>
      alignment.includes(near) ? 0 : alignment.includes(far) ? 1 : 0.5;
    if (!isAligned) return boxOutline(0, -high, wide, high);
    return boxOutline(-share("left", "right") * wide, -share("top", "bottom") * high, wide, high);
  }
  if (!object.ellipse) return boxOutline(0, 0, width, height);
  return Array.from({ length: ELLIPSE_CORNERS }, (_, corner) => {
    const angle = 2 * Math.PI * corner / ELLIPSE_CORNERS;
    return { x: width / 2 * (1 + Math.cos(angle)), y: height / 2 * (1 + Math.sin(angle)) };
  });
}

/** A layer's offset is on the screen, while isometric objects are measured along the grid. */
function unprojected({ x, y }: Point, { orientation, tilewidth, tileheight }: TiledMap): Point {
  if (orientation !== "isometric") return { x, y };
  const across = x * tileheight / tilewidth;
  return { x: y + across, y: y - across };
}

function toCells({ x, y }: Point, map: TiledMap): Point {
  const { orientation, tilewidth, tileheight } = map;
  if (orientation === "isometric") return { x: x / tileheight, y: y / tileheight };
  if (!isStaggered(map)) return { x: x / tilewidth, y: y / tileheight };
  // The rows (or columns) overlap, and every other one is shifted by half a tile.
  const staggered = (along: number, length: number, across: number, breadth: number) => {
    const pitch = (breadth + (orientation === "hexagonal" ? map.hexsidelength : 0)) / 2;
    const line = (across - breadth / 2) / pitch + 0.5;
    const isShifted = Math.abs(Math.floor(line) % 2) === (map.staggerindex === "even" ? 0 : 1);
    return [along / length - (isShifted ? 0.5 : 0), line];
  };
  const [column, row] = map.staggeraxis === "x"
    ? staggered(y, tileheight, x, tilewidth).reverse()
    : staggered(x, tilewidth, y, tileheight);
  return { x: column, y: row };
}

/** Whether every other row or column of the map is shifted, so that it is no square grid. */
export function isStaggered({ orientation }: TiledMap): boolean {
  return orientation === "staggered" || orientation === "hexagonal";
}
