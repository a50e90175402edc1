import { suggestion } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { appearanceProblem, colourProblem } from "./appearance.ts";

/** One kind of ground or wall. */
export interface Tile {
  /** What legends, `setTile` and messages call it. */
  readonly name: string;
  /** One character. */
  readonly glyph: string;
  /** A CSS name or "#rrggbb". */
  readonly colour: string;
  /** Whether a creature can stand on it. */
  readonly walkable: boolean;
  /** Whether sight and light pass through it. */
  readonly transparent: boolean;
  /** The colour behind its glyph, and behind whatever stands on it. Black by default. */
  readonly background?: string;
  /** How many goes a step onto it takes, from 1 (the default) to 255. */
  readonly cost?: number;
  /** Makes it a closed door: the tile that it becomes when someone walks into it. */
  readonly opensTo?: string;
  /** Makes it an open door: the tile that the action `close` makes of it. */
  readonly closesTo?: string;
  /** Locks a closed door: the template of the item that one must carry to open it. */
  readonly key?: string;
}

export const TILE_KEYS: readonly (keyof Tile)[] = [
  "name",
  "glyph",
  "colour",
  "walkable",
  "transparent",
  "background",
  "cost",
  "opensTo",
  "closesTo",
  "key",
];

export function checkTiles(tiles: readonly Tile[]): void {
  const names = new Set(tiles.map((tile) => tile.name));
  if (!names.has("wall") || !names.has("floor") || names.size < tiles.length || names.size > 256) {
    throw new InputError(
      'Cannot use these tiles: give at most 256, each name once, with "wall" and "floor"',
    );
  }
  for (const tile of tiles) {
    const problem = appearanceProblem(tile) ?? extrasProblem(tile, names);
    if (problem) throw new InputError(`tiles.${tile.name}: Cannot use this tile: ${problem}`);
  }
}

function extrasProblem(tile: Tile, names: ReadonlySet<string>): string | undefined {
  const { cost = 1, background = "black" } = tile;
  if (tile.walkable && !(Number.isInteger(cost) && cost >= 1 && cost <= 255)) {
    return `cost must be a whole number from 1 to 255, not ${quoted(cost)}`;
  }
  for (const field of ["opensTo", "closesTo"] as const) {
    const other = tile[field];
    if (other === undefined || names.has(other)) continue;
    return `${field} must name a tile, not ${quoted(other)}\n${suggestion(other, names)}`;
  }
  if (tile.opensTo !== undefined && tile.walkable) {
    return "a tile with opensTo is a closed door, so walkable must be false";
  }
  return colourProblem("background", background);
}
