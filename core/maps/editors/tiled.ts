// Tiled's maps: .tmx in XML, and .tmj or .json in JSON.
import { excerpt } from "../../../base/text.ts";
import type { Point } from "../../grid/grid.ts";
import { checked, type ReadNeighbour } from "./documents.ts";
import type { EditorMap, MapKind, MapObject } from "./editor_map.ts";
import { overLimit, refuse } from "../map_errors.ts";
import { MapBuilder, MOST_CELLS_IN_ALL } from "./map_builder.ts";
import { layerSchema, mapSchema, type TiledLayer, type TiledMap } from "./tiled_documents.ts";
import { isStaggered, shapeOf } from "./tiled_shapes.ts";
import { decodeTiles, withoutFlips } from "./tiled_tiles.ts";
import { TiledLibrary } from "./tiled_tilesets.ts";

const DEEPEST_GROUP = 100;

interface Chunk extends Point {
  readonly width: number;
  readonly tiles: Uint32Array;
}

interface TileLayer {
  readonly name: string;
  readonly chunks: readonly Chunk[];
}

interface Shape extends Omit<MapObject, "kind"> {
  readonly kind: MapKind;
}

/** Reads a map, given as parsed JSON or as what `parseTiledXml` makes of XML. */
export async function readTiledMap(document: unknown, read: ReadNeighbour): Promise<EditorMap> {
  const map = checked(mapSchema, document), notes: string[] = [];
  if (isStaggered(map)) {
    notes.push(`The map is ${map.orientation}. Its rows and columns are read as a square grid.`);
  }
  const library = new TiledLibrary(read, notes);
  await library.addTilesets(map.tilesets);
  const layers = [...flattened(map.layers, { x: 0, y: 0 }, 0)];
  const tileLayers = await tileLayersOf(layers, map), shapes = await shapesOf(layers, map, library);

  const { x, y, width, height } = map.infinite
    ? usedArea(tileLayers, shapes)
    : { x: 0, y: 0, width: map.width, height: map.height };
  if (x !== 0 || y !== 0) notes.push(`The map is infinite. Cell (0, 0) is Tiled's (${x}, ${y}).`);
  const builder = new MapBuilder(width, height);
  for (const layer of tileLayers) {
    const put = builder.addLayer((number) => {
      const { type, properties } = library.tile(number);
      return { layer: layer.name, number, names: type ? [type] : [], properties };
    });
    forEachTile(layer, (column, row, number) => put(column - x, row - y, number));
  }
  const moved = (point: Point) => ({ x: point.x - x, y: point.y - y });
  for (const { kind, centre, outline } of shapes) {
    builder.addObject(kind, moved(centre), outline.map(moved));
  }
  return builder.build({ notes });
}

/** The layers from the bottom up, each with the offsets of its groups added to its own. */
function* flattened(layers: unknown[], offset: Point, depth: number): Generator<TiledLayer> {
  if (depth > DEEPEST_GROUP) throw overLimit(DEEPEST_GROUP, "groups within each other");
  for (const [at, given] of layers.entries()) {
    const layer = checked(layerSchema, given, `layer ${at + 1}`);
    const x = offset.x + layer.offsetx, y = offset.y + layer.offsety;
    if (layer.type === "group") yield* flattened(layer.layers, { x, y }, depth + 1);
    else yield { ...layer, offsetx: x, offsety: y };
  }
}

async function tileLayersOf(layers: TiledLayer[], map: TiledMap): Promise<TileLayer[]> {
  const found: TileLayer[] = [];
  let cells = 0;
  for (const layer of layers.filter(({ type }) => type === "tilelayer")) {
    const { name, compression, data, width = map.width, height = map.height } = layer;
    if (data === undefined && !map.infinite) throw refuse(`the layer ${excerpt(name)} has no data`);
    const isWhole = data !== undefined && !(map.infinite && isBlank(data));
    const chunks: Chunk[] = [];
    for (const part of isWhole ? [{ x: 0, y: 0, width, height, data }] : layer.chunks) {
      const count = part.width * part.height;
      if ((cells += count) > MOST_CELLS_IN_ALL) {
        throw overLimit(MOST_CELLS_IN_ALL, "cells in all layers");
      }
      const tiles = await decodeTiles(part.data, { layer: name, compression, count });
      chunks.push({ x: part.x, y: part.y, width: part.width, tiles });
    }
    found.push({ name, chunks });
  }
  return found;
}

function isBlank(data: string | unknown[]): boolean {
  return (typeof data === "string" ? data.trim() : data).length === 0;
}

async function shapesOf(
  layers: TiledLayer[],
  map: TiledMap,
  library: TiledLibrary,
): Promise<Shape[]> {
  const shapes: Shape[] = [];
  for (const { name: layer, objects, offsetx, offsety } of layers) {
    for (const given of objects) {
      const object = await library.complete(given);
      const number = withoutFlips(object.gid ?? 0) || undefined, tile = library.tile(number ?? 0);
      const names = [object.name, object.type || object.class || tile.type].filter(Boolean);
      shapes.push({
        kind: { layer, number, names, properties: { ...tile.properties, ...object.properties } },
        ...shapeOf(object, map, { x: offsetx, y: offsety }, tile.alignment),
      });
    }
  }
  return shapes;
}

function forEachTile(
  { chunks }: TileLayer,
  visit: (x: number, y: number, number: number) => void,
): void {
  for (const { x, y, width, tiles } of chunks) {
    tiles.forEach((number, at) => number && visit(x + at % width, y + (at / width | 0), number));
  }
}

/** The smallest box of cells that holds every tile, and the middle of every object. */
function usedArea(layers: TileLayer[], shapes: Shape[]): Point & { width: number; height: number } {
  let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity;
  const include = (x: number, y: number) => {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x);
    bottom = Math.max(bottom, y);
  };
  for (const layer of layers) forEachTile(layer, include);
  for (const { centre } of shapes) include(Math.floor(centre.x), Math.floor(centre.y));
  if (left === Infinity) throw refuse("it is an infinite map with nothing on it");
  return { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}
