import { Screen } from "../../console/screen.ts";
import type { Point } from "../../grid/grid.ts";

/** One sort of thing on an editor's map: a tile number on one layer, or objects that are alike. */
export interface MapKind {
  /** The name of its layer. A CSV file's one layer has the empty name. */
  readonly layer: string;
  /** The tile's number, or an IntGrid value. An object has one only if it is drawn as a tile. */
  readonly number?: number;
  /** Its name, class and tags, the most particular first. */
  readonly names: readonly string[];
  /** Its custom properties, with each value as text. */
  readonly properties: Readonly<Record<string, string>>;
  /** The colour that the editor gives it, as 0xRRGGBB. */
  readonly colour?: number;
}

/** An object or entity. Its measures are in cells, and need not be whole. */
export interface MapObject {
  /** Its place in the map's `kinds`. */
  readonly kind: number;
  /** The middle of its shape. */
  readonly centre: Point;
  /** The corners of its shape. A point or a line has none. */
  readonly outline: readonly Point[];
}

/** What a Tiled, LDtk or CSV file holds, before a legend gives it meaning. */
export interface MapContents {
  /** In cells. */
  readonly width: number;
  /** In cells. */
  readonly height: number;
  /** Every sort of tile and object that is on the map. */
  readonly kinds: readonly MapKind[];
  /** Tile layers from the bottom up. A cell holds 1 more than its place in `kinds`, or 0. */
  readonly layers: readonly Uint16Array[];
  /** The objects, which lie above every tile layer. */
  readonly objects: readonly MapObject[];
  /** What was left out or assumed in reading the file, such as a tileset that is missing. */
  readonly notes: readonly string[];
  /** For an LDtk project, the level that was read. */
  readonly level?: string;
  /** For an LDtk project, the names of all its levels. */
  readonly levels?: readonly string[];
}

const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" +
  "αßΓπΣσµτΦΘΩδφεçéâäàåêëèïîìæôöòûùÿáíóúñ";
const COLOURS = [0xc0c0c0, 0x5fafff, 0x87d75f, 0xffaf5f, 0xd787ff, 0x5fd7d7, 0xff8787, 0xd7d75f];

/**
 * A level from Tiled, LDtk or a CSV file. As a `Screen` it is a picture with one glyph for each sort
 * of tile or object. In a game, the `legend` says what each sort is.
 */
export class EditorMap extends Screen {
  /** The glyph that the picture has for each of `contents.kinds`. */
  readonly kindGlyphs: readonly string[];

  /** `loadMap` makes these. */
  constructor(
    /** The tiles and objects, as the file has them. */
    readonly contents: MapContents,
  ) {
    super(contents.width, contents.height);
    const { kinds, layers, objects } = contents;
    this.kindGlyphs = glyphsFor(contents);
    const draw = (cell: number, kind: number) => {
      this.glyphs[cell] = this.kindGlyphs[kind].charCodeAt(0);
      this.fg[cell] = kinds[kind].colour ?? COLOURS[kind % COLOURS.length];
    };
    for (const layer of layers) layer.forEach((entry, cell) => entry && draw(cell, entry - 1));
    for (const { kind, centre } of objects) {
      const x = Math.floor(centre.x), y = Math.floor(centre.y);
      if (this.contains(x, y)) draw(y * this.width + x, kind);
    }
  }
}

/**
 * A number below 10 is its own digit. The rest take letters, objects first and then the commonest
 * tiles, and "?" once the letters run out.
 */
function glyphsFor(contents: MapContents): string[] {
  const { kinds } = contents, glyphs = kinds.map(() => "?"), freeDigits = new Set("0123456789");
  let letters = 0;
  for (const kind of byImportance(contents)) {
    const digit = String(kinds[kind].number);
    glyphs[kind] = freeDigits.delete(digit) ? digit : LETTERS[letters++] ?? "?";
  }
  return glyphs;
}

/** The places in a map's `kinds`: those of objects first, and then the commonest tiles. */
function byImportance(contents: MapContents): number[] {
  const counts = countKinds(contents), objects = new Set(contents.objects.map(({ kind }) => kind));
  const tiles = [...counts.keys()].filter((kind) => !objects.has(kind));
  return [...objects, ...tiles.sort((a, b) => counts[b] - counts[a])];
}

/** How many cells or objects there are of each of a map's `kinds`. */
export function countKinds({ kinds, layers, objects }: MapContents): number[] {
  const counts = kinds.map(() => 0);
  for (const layer of layers) for (const entry of layer) if (entry) counts[entry - 1]++;
  for (const { kind } of objects) counts[kind]++;
  return counts;
}
