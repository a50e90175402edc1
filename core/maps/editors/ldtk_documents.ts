// The fields of LDtk's project (.ldtk) and level (.ldtkl) files that are read.
import * as v from "valibot";
import { cellSize, count, pixels, wholeNumber } from "./documents.ts";

const list = <Item extends v.GenericSchema>(item: Item) => v.nullish(v.array(item), []);
const offset = v.optional(pixels, 0);
const pair = v.tuple([pixels, pixels]);

const entity = v.object({
  __identifier: v.string(),
  __tags: list(v.string()),
  __pivot: v.optional(pair, [0, 0]),
  __smartColor: v.nullish(v.string()),
  px: pair,
  width: offset,
  height: offset,
  fieldInstances: list(v.object({ __identifier: v.string(), __value: v.optional(v.unknown()) })),
});

const layer = v.object({
  __identifier: v.string(),
  __type: v.picklist(["IntGrid", "Entities", "Tiles", "AutoLayer"]),
  __cWid: count,
  __cHei: count,
  __gridSize: cellSize,
  __pxTotalOffsetX: offset,
  __pxTotalOffsetY: offset,
  layerDefUid: v.optional(v.number()),
  intGridCsv: v.optional(v.array(count)),
  /** Before LDtk 0.8, the cells that have a value, which counted from 0. */
  intGrid: list(v.object({ coordId: count, v: wholeNumber })),
  gridTiles: list(v.object({ px: pair, t: v.optional(count), d: list(v.number()) })),
  entityInstances: list(entity),
});

/** A level, in a project or in a file of its own. Its layers are listed from the top down. */
export const levelSchema = v.object({
  identifier: v.string(),
  pxWid: cellSize,
  pxHei: cellSize,
  layerInstances: v.array(layer),
});

const levels = list(
  v.looseObject({ identifier: v.string(), externalRelPath: v.nullish(v.string()) }),
);

const intGridValue = v.object({
  value: v.optional(count),
  identifier: v.nullish(v.string()),
  color: v.nullish(v.string()),
});

/** A project. Only the level that is wanted is checked further. */
export const projectSchema = v.object({
  defaultGridSize: v.optional(cellSize, 16),
  defs: v.optional(
    v.object({ layers: list(v.object({ uid: v.number(), intGridValues: list(intGridValue) })) }),
    {},
  ),
  levels,
  worlds: list(v.object({ identifier: v.string(), levels })),
});

/** A checked project. */
export type LdtkProject = v.InferOutput<typeof projectSchema>;
/** A checked level. */
export type LdtkLevel = v.InferOutput<typeof levelSchema>;
/** A checked layer of a level. */
export type LdtkLayer = v.InferOutput<typeof layer>;
