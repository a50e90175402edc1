// The fields of Tiled's JSON formats that are read. Its XML formats are turned into these too.
import * as v from "valibot";
import { asText, cellSize, count, pixels, wholeNumber } from "./documents.ts";

const text = v.optional(v.string(), "");
const offset = v.optional(pixels, 0);
const list = <Item extends v.GenericSchema>(item: Item) => v.optional(v.array(item), []);

/** A list since Tiled 1.2, and an object before. */
const properties = v.pipe(
  v.nullish(
    v.union([
      v.array(v.object({ name: v.string(), value: v.optional(v.unknown()) })),
      v.record(v.string(), v.unknown()),
    ]),
    [],
  ),
  v.transform((given) =>
    asText(Array.isArray(given) ? given.map((one) => [one.name, one.value]) : Object.entries(given))
  ),
);

/** Tiled 1.9 alone wrote "class", where the others write "type". */
const labels = { type: text, class: text, properties };
const tile = v.object({ id: count, ...labels });

/** A tileset, in a map or in a file of its own. */
export const tilesetSchema = v.object({
  firstgid: v.optional(count, 1),
  source: text,
  objectalignment: text,
  /** Before Tiled 1.2, these two were objects with a key for each tile. */
  tiles: v.optional(v.union([v.array(tile), v.record(v.string(), v.object(labels))]), []),
  tileproperties: v.optional(v.record(v.string(), properties), {}),
});

const points = v.optional(v.array(v.object({ x: pixels, y: pixels })));

/** An object. What it leaves out comes from its template, so these fields have no defaults. */
const objectSchema = v.object({
  ...labels,
  name: text,
  template: text,
  x: offset,
  y: offset,
  gid: v.optional(v.pipe(v.number(), v.integer())),
  width: v.optional(pixels),
  height: v.optional(pixels),
  rotation: v.optional(pixels),
  ellipse: v.optional(v.boolean()),
  polygon: points,
  polyline: points,
});

/** An object template's file. */
export const templateSchema = v.object({
  object: objectSchema,
  tileset: v.optional(tilesetSchema),
});

/** Base64, or numbers. `tiled_tiles.ts` checks the numbers, which is far quicker. */
const data = v.custom<string | unknown[]>((given) =>
  typeof given === "string" || Array.isArray(given)
);

/** A layer of any type. The layers in a group are checked when their turn comes. */
export const layerSchema = v.object({
  type: v.string(),
  name: text,
  offsetx: offset,
  offsety: offset,
  width: v.optional(count),
  height: v.optional(count),
  compression: text,
  data: v.optional(data),
  chunks: list(v.object({ x: wholeNumber, y: wholeNumber, width: count, height: count, data })),
  objects: list(objectSchema),
  layers: list(v.unknown()),
});

/** A map. */
export const mapSchema = v.object({
  width: count,
  height: count,
  tilewidth: cellSize,
  tileheight: cellSize,
  infinite: v.optional(v.union([v.boolean(), v.number()]), false),
  orientation: v.optional(v.string(), "orthogonal"),
  staggeraxis: text,
  staggerindex: text,
  hexsidelength: offset,
  tilesets: list(tilesetSchema),
  layers: v.array(v.unknown()),
});

/** A checked map. */
export type TiledMap = v.InferOutput<typeof mapSchema>;
/** A checked layer. */
export type TiledLayer = v.InferOutput<typeof layerSchema>;
/** A checked object. */
export type TiledObject = v.InferOutput<typeof objectSchema>;
/** A checked tileset. */
export type TiledTileset = v.InferOutput<typeof tilesetSchema>;
