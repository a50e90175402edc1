import { sizeProblem } from "../../console/checks.ts";
import type { Point } from "../../grid/grid.ts";
import { overLimit, refuse } from "../map_errors.ts";
import { EditorMap, type MapContents, type MapKind, type MapObject } from "./editor_map.ts";

/** Room for sixteen layers of 1000×1000, or one of 4096×4096. */
export const MOST_CELLS_IN_ALL = 4096 * 4096;
const MOST_KINDS = 0xffff, MOST_OBJECTS = 200_000;

/** Puts a tile on a cell of one layer. */
export type PutTile = (x: number, y: number, number: number) => void;

/** Collects the layers and objects that a reader finds, within the limits that all readers share. */
export class MapBuilder {
  readonly #kinds: MapKind[] = [];
  readonly #kindByKey = new Map<string, number>();
  readonly #layers: Uint16Array[] = [];
  readonly #objects: MapObject[] = [];

  constructor(readonly width: number, readonly height: number) {
    const problem = sizeProblem(width, height);
    if (problem) throw refuse(problem);
    if (width * height === 0) throw refuse("it has no cells");
  }

  /** Adds a layer on top. `describe` is asked once for each tile number that is put on it. */
  addLayer(describe: (number: number) => MapKind): PutTile {
    const { width, height } = this;
    if ((this.#layers.length + 1) * width * height > MOST_CELLS_IN_ALL) {
      throw overLimit(MOST_CELLS_IN_ALL, "cells in all layers");
    }
    const cells = new Uint16Array(width * height), entries = new Map<number, number>();
    this.#layers.push(cells);
    return (x, y, number) => {
      if (x < 0 || y < 0 || x >= width || y >= height) return;
      let entry = entries.get(number);
      if (!entry) entries.set(number, entry = this.#placeOf(describe(number)) + 1);
      cells[y * width + x] = entry;
    };
  }

  /** Adds an object, whose measures are in cells. */
  addObject(kind: MapKind, centre: Point, outline: readonly Point[]): void {
    if (this.#objects.length === MOST_OBJECTS) throw overLimit(MOST_OBJECTS, "objects");
    this.#objects.push({ kind: this.#placeOf(kind), centre, outline });
  }

  /** The finished map. */
  build(about: Pick<MapContents, "notes" | "level" | "levels">): EditorMap {
    const { width, height } = this;
    const parts = { kinds: this.#kinds, layers: this.#layers, objects: this.#objects };
    return new EditorMap({ width, height, ...parts, ...about, notes: [...new Set(about.notes)] });
  }

  #placeOf(kind: MapKind): number {
    const key = JSON.stringify(kind), known = this.#kindByKey.get(key);
    if (known !== undefined) return known;
    if (this.#kinds.length === MOST_KINDS) throw overLimit(MOST_KINDS, "sorts of tile and object");
    this.#kindByKey.set(key, this.#kinds.length);
    return this.#kinds.push(kind) - 1;
  }
}

/** The corners of a box, clockwise from its top left. */
export function boxOutline(x: number, y: number, width: number, height: number): Point[] {
  return [{ x, y }, { x: x + width, y }, { x: x + width, y: y + height }, { x, y: y + height }];
}
