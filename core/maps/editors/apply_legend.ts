// Turns an editor's map into a text map and its legend, which is all that games and saves know of.
import { InputError, within } from "../../../base/errors.ts";
import { counted } from "../../../base/format.ts";
import { quoted } from "../../../base/text.ts";
import { Screen } from "../../console/screen.ts";
import { namesIn, STACKED } from "../legend_values.ts";
import { cellsCovered } from "./cells_covered.ts";
import type { EditorMap, MapContents, MapKind } from "./editor_map.ts";
import { keyFor, looseName, plainKey } from "./legend_keys.ts";

type Legend = Readonly<Record<string, string>>;

/** What a game's rules have to build a level with. */
export interface Vocabulary {
  readonly tiles: readonly string[];
  readonly templates: readonly string[];
  /** The rules' own glyphs, which the text map uses where it can. */
  readonly legend: Legend;
}

/** An editor's map as a text map. */
export interface MapWithLegend {
  readonly map: Screen;
  /** The meaning of each glyph on `map`. */
  readonly legend: Legend;
  /** What each of the editor map's `kinds` became. It is undefined where nothing says. */
  readonly meanings: readonly (string | undefined)[];
  /** What was left out, or has no meaning. */
  readonly warnings: readonly string[];
}

/** The key for cells that no layer covers, and the value for what is only decoration. */
const EMPTY = "empty", NOTHING = "nothing";
const SPARE_GLYPHS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
const PRIVATE_GLYPHS = 0xe000, MOST_MEANINGS = 6400, LISTED_KINDS = 20;

/** Gives each tile and object the meaning that `legend` has for it, or that its own name has. */
export function applyLegend(source: EditorMap, legend: Legend, words: Vocabulary): MapWithLegend {
  const known = [...words.tiles, ...words.templates];
  for (const [key, meaning] of Object.entries(legend)) {
    if (meaning !== NOTHING) within(`legend[${quoted(key)}]`, () => namesIn(meaning, known));
  }
  const { contents } = source, keys = new Set(Object.keys(legend));
  const meanings = contents.kinds.map((kind) => meaningOf(kind, legend, keys, known));
  const partsOf = (meaning: string | undefined): Parts => {
    const names = meaning === undefined || meaning === NOTHING ? [] : namesIn(meaning, known);
    return {
      tile: names.findLast((name) => words.tiles.includes(name)),
      things: names.filter((name) => !words.tiles.includes(name)),
    };
  };
  const { cells, outside } = stack(contents, meanings.map(partsOf), partsOf(legend[EMPTY]));
  const unknown = contents.kinds.filter((_, at) => meanings[at] === undefined);
  const warnings = [...contents.notes];
  if (unknown.length > 0) warnings.push(unknownWarning(unknown));
  if (outside > 0) warnings.push(`Left out ${counted(outside, "object")} beyond the map's edge.`);
  return { ...draw(contents, cells, words.legend), meanings, warnings };
}

function meaningOf(
  kind: MapKind,
  legend: Legend,
  keys: ReadonlySet<string>,
  known: readonly string[],
): string | undefined {
  const key = keyFor(kind, keys);
  if (key !== undefined) return legend[key];
  const named = (name: string) => known.find((word) => looseName(word) === looseName(name));
  return kind.names.map(named).find(Boolean) ??
    (keys.has(kind.layer) ? legend[kind.layer] : undefined);
}

interface Parts {
  readonly tile?: string;
  readonly things: readonly string[];
}

/** What is on each cell, as a legend's value. It is empty where the editor has nothing. */
function stack(
  { width, height, layers, objects }: MapContents,
  parts: readonly Parts[],
  ofEmpty: Parts,
): { cells: string[]; outside: number } {
  const tiles = new Array<string>(width * height).fill(""), things = new Map<number, string[]>();
  const addThings = (cell: number, names: readonly string[]) => {
    if (names.length > 0) things.set(cell, [...things.get(cell) ?? [], ...names]);
  };
  for (let cell = 0; cell < tiles.length; cell++) {
    for (const layer of layers) {
      if (layer[cell] === 0) continue;
      const { tile, things } = parts[layer[cell] - 1];
      tiles[cell] = tile ?? (tiles[cell] || "floor");
      addThings(cell, things);
    }
    if (tiles[cell]) continue;
    tiles[cell] = ofEmpty.tile ?? "";
    addThings(cell, ofEmpty.things);
  }
  let outside = 0;
  const budget = { tests: 0 };
  for (const { kind, centre, outline } of objects) {
    const { tile, things } = parts[kind], x = Math.floor(centre.x), y = Math.floor(centre.y);
    const own = x >= 0 && y >= 0 && x < width && y < height ? [y * width + x] : [];
    const covered = tile ? cellsCovered(outline, width, height, budget) : [];
    if (tile) { for (const cell of covered.length > 0 ? covered : own) tiles[cell] = tile; }
    for (const cell of own) addThings(cell, things);
    if (own.length === 0 && (things.length > 0 || tile && covered.length === 0)) outside++;
  }
  for (const [cell, names] of things) {
    const under = tiles[cell] && tiles[cell] !== "floor" ? [tiles[cell]] : [];
    tiles[cell] = [...under, ...names].join(STACKED);
  }
  return { cells: tiles, outside };
}

function draw(
  { width, height }: MapContents,
  cells: readonly string[],
  ofRules: Legend,
): Pick<MapWithLegend, "map" | "legend"> {
  const map = new Screen(width, height), legend: Record<string, string> = { " ": "floor" };
  const spare = [...SPARE_GLYPHS].filter((glyph) => !Object.hasOwn(ofRules, glyph));
  const codes = new Map([["", 32]]);
  cells.forEach((meaning, cell) => {
    if (!codes.has(meaning)) {
      if (codes.size === MOST_MEANINGS) {
        throw new InputError(
          `Cannot use this map: its cells differ in over ${MOST_MEANINGS} ways`,
        );
      }
      const glyph = Object.keys(ofRules).find((own) => own !== " " && ofRules[own] === meaning) ??
        spare.shift() ?? String.fromCodePoint(PRIVATE_GLYPHS + codes.size);
      legend[glyph] = meaning;
      codes.set(meaning, glyph.codePointAt(0)!);
    }
    map.glyphs[cell] = codes.get(meaning)!;
  });
  return { map, legend };
}

function unknownWarning(kinds: readonly MapKind[]): string {
  const keys = [...new Set(kinds.map(plainKey))];
  const more = keys.length > LISTED_KINDS ? ` and ${keys.length - LISTED_KINDS} more` : "";
  return `The legend gives no meaning to ${keys.slice(0, LISTED_KINDS).join(", ")}${more}. ` +
    "Such tiles count as floor, and such objects are left out.";
}
