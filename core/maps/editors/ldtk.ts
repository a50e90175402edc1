// LDtk's levels: IntGrid layers and entities.
import { unknownName } from "../../../base/checks.ts";
import { InputError } from "../../../base/errors.ts";
import { excerpt } from "../../../base/text.ts";
import { parseJson } from "../parse_json.ts";
import { asText, checked, type ReadNeighbour } from "./documents.ts";
import type { EditorMap } from "./editor_map.ts";
import {
  type LdtkLayer,
  type LdtkLevel,
  type LdtkProject,
  levelSchema,
  projectSchema,
} from "./ldtk_documents.ts";
import { overLimit, refuse } from "../map_errors.ts";
import { boxOutline, MapBuilder, MOST_CELLS_IN_ALL } from "./map_builder.ts";

/** Reads one level of a parsed project or level file: the one named, or else the first. */
export async function readLdtkLevel(
  document: object,
  read: ReadNeighbour,
  wanted?: string,
): Promise<EditorMap> {
  const isLevelFile = "layerInstances" in document;
  const project = checked(projectSchema, isLevelFile ? { levels: [document] } : document);
  const entries = levelsOf(project), levels = entries.map(({ name }) => name);
  if (entries.length === 0) throw refuse("the LDtk project has no level");
  const chosen = wanted === undefined
    ? entries[0]
    : entries.find(({ name, entry }) => name === wanted || entry.identifier === wanted);
  if (!chosen) throw unknownName("level", wanted, levels);
  const { name, entry } = chosen;
  const whole = !entry.layerInstances && entry.externalRelPath
    ? await readLevelFile(entry.externalRelPath, read)
    : entry;
  const level = checked(levelSchema, whole, `the level ${excerpt(name)}`), notes: string[] = [];
  return buildLevel(level, project, notes).build({ notes, level: name, levels });
}

/** In a project of several worlds, a level's name starts with its world's. */
function levelsOf(project: LdtkProject): { name: string; entry: LdtkProject["levels"][number] }[] {
  const { levels, worlds } = project;
  return [{ identifier: "", levels }, ...worlds].flatMap(({ identifier, levels }) => {
    const world = identifier && worlds.length > 1 ? `${identifier}/` : "";
    return levels.map((entry) => ({ name: world + entry.identifier, entry }));
  });
}

async function readLevelFile(path: string, read: ReadNeighbour): Promise<unknown> {
  try {
    return parseJson(await read(path));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const why = error.message.replace(/^Cannot read .*?: /, "");
    throw refuse(`its level is in ${excerpt(path)}: ${why}`);
  }
}

function buildLevel(level: LdtkLevel, project: LdtkProject, notes: string[]): MapBuilder {
  const layers = level.layerInstances.toReversed();
  const ofType = (type: string) => layers.filter(({ __type }) => __type === type);
  let grids = ofType("IntGrid");
  if (grids.length === 0) {
    grids = ofType("Tiles");
    if (grids.length > 0) notes.push("The level has no IntGrid layer, so its tiles were read.");
  }
  const sizes = new Set((grids.length > 0 ? grids : layers).map((layer) => layer.__gridSize));
  const size = sizes.size > 0 ? [...sizes].sort((a, b) => a - b)[0] : project.defaultGridSize;
  if (sizes.size > 1) notes.push(`The layers' grids differ. A cell is the finest: ${size} pixels.`);
  const builder = new MapBuilder(Math.ceil(level.pxWid / size), Math.ceil(level.pxHei / size));
  for (const layer of grids) addGrid(builder, layer, size, project);
  for (const layer of layers) addEntities(builder, layer, size);
  return builder;
}

function addGrid(builder: MapBuilder, layer: LdtkLayer, size: number, { defs }: LdtkProject): void {
  const values = defs.layers.find(({ uid }) => uid === layer.layerDefUid)?.intGridValues ?? [];
  const put = builder.addLayer((number) => {
    const { identifier, color } = values.find(({ value }, at) => (value ?? at + 1) === number) ??
      {};
    const names = identifier ? [identifier] : [];
    return { layer: layer.__identifier, number, names, properties: {}, colour: rgbOf(color) };
  });
  const numbers = numbersOf(layer), { __cWid: columns, __gridSize: ownSize } = layer;
  // Each cell takes what lies under its middle.
  for (let y = 0; y < builder.height; y++) {
    const row = Math.floor(((y + 0.5) * size - layer.__pxTotalOffsetY) / ownSize);
    for (let x = 0; x < builder.width; x++) {
      const column = Math.floor(((x + 0.5) * size - layer.__pxTotalOffsetX) / ownSize);
      const number = column >= 0 && column < columns ? numbers[row * columns + column] : -1;
      if (number >= 0) put(x, y, number);
    }
  }
}

/** A layer's own cells, row by row, with -1 for an empty one. */
function numbersOf(layer: LdtkLayer): Int32Array {
  const { __cWid: columns, __cHei: rows, __gridSize: size, intGridCsv } = layer;
  if (columns * rows > MOST_CELLS_IN_ALL) throw overLimit(MOST_CELLS_IN_ALL, "cells in all layers");
  const numbers = new Int32Array(columns * rows).fill(-1);
  if (layer.__type === "Tiles") {
    for (const { px: [x, y], t, d } of layer.gridTiles) {
      numbers[Math.floor(y / size) * columns + Math.floor(x / size)] = t ?? d[1];
    }
  } else if (!intGridCsv) {
    for (const { coordId, v } of layer.intGrid) numbers[coordId] = v + 1 || -1;
  } else if (intGridCsv.length === numbers.length) {
    numbers.set(intGridCsv.map((value) => value || -1));
  } else {
    throw refuse(
      `the layer ${excerpt(layer.__identifier)} has ${intGridCsv.length} values, ` +
        `and its size needs ${numbers.length}`,
    );
  }
  return numbers;
}

function addEntities(builder: MapBuilder, layer: LdtkLayer, size: number): void {
  for (const entity of layer.entityInstances) {
    const { px, __pivot: pivot, fieldInstances } = entity;
    const width = entity.width / size, height = entity.height / size;
    const x = (px[0] + layer.__pxTotalOffsetX) / size - pivot[0] * width;
    const y = (px[1] + layer.__pxTotalOffsetY) / size - pivot[1] * height;
    const kind = {
      layer: layer.__identifier,
      names: [entity.__identifier, ...entity.__tags],
      properties: asText(fieldInstances.map((field) => [field.__identifier, field.__value])),
      colour: rgbOf(entity.__smartColor),
    };
    // The cell is the one on the pivot's side, so that a tall figure stands where its feet are.
    const inset = (extent: number, share: number) =>
      Math.min(Math.max(share * extent, Math.min(extent, 1) / 2), extent - Math.min(extent, 1) / 2);
    const centre = { x: x + inset(width, pivot[0]), y: y + inset(height, pivot[1]) };
    builder.addObject(kind, centre, boxOutline(x, y, width, height));
  }
}

/** A colour too dark to see on a terminal's black is left to the picture to choose. */
function rgbOf(hex: string | null | undefined): number | undefined {
  if (!hex || !/^#[\da-f]{6}$/i.test(hex)) return undefined;
  const rgb = parseInt(hex.slice(1), 16);
  return rgb & 0x808080 ? rgb : undefined;
}
