// JSON tile maps: rows of { "Tiles": [{ "Passable": true }] }. Ours add each tile's look.
import { InputError } from "../../base/errors.ts";
import { toHex } from "../../base/format.ts";
import { sizeProblem } from "../console/checks.ts";
import type { Colour } from "../console/colour.ts";
import { BLANK, type CellChange, Screen } from "../console/screen.ts";

const FORMAT = "gridbench-map", VERSION = 1;
const MAX_TILES = 1_000_000;

const SHAPE = 'A tile map is a list of rows such as { "Tiles": [{ "Passable": true }] }.';
const WALL = /[#\u2500-\u259f]/;

const refuse = (why: string) => new InputError(`Cannot read the tile map: ${why}`);

/** An object's value for a key in any letter case. */
function field(object: unknown, name: string): unknown {
  if (typeof object !== "object" || object === null) return undefined;
  const key = Object.keys(object).find((key) => key.toLowerCase() === name);
  return key && (object as Record<string, unknown>)[key];
}

/** Reads a parsed JSON tile map. */
export function readTileMap(document: unknown): Screen {
  const rows = rowsOf(document).map((row, y) => {
    const tiles = Array.isArray(row) ? row : field(row, "tiles");
    if (!Array.isArray(tiles)) throw refuse(`row ${y + 1} has no list of "Tiles"\n${SHAPE}`);
    return tiles;
  });
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  if (width === 0) throw refuse(`it has no tiles\n${SHAPE}`);
  const problem = tileCountProblem(width, rows.length);
  if (problem) throw refuse(problem);

  const screen = new Screen(width, rows.length);
  // Where a row is short, nothing says that one may walk there.
  screen.glyphs.fill("#".charCodeAt(0));
  rows.forEach((row, y) =>
    row.forEach((tile, x) => {
      try {
        screen.set(x, y, cellOf(tile));
      } catch (error) {
        throw refuse(`row ${y + 1}, tile ${x + 1}: ${(error as Error).message}`);
      }
    })
  );
  return screen;
}

function tileCountProblem(width: number, height: number): string | undefined {
  return width * height > MAX_TILES
    ? `${width}×${height} is over a tile map's limit of 1000×1000 tiles\nUse .xp or .txt.`
    : sizeProblem(width, height);
}

/** The rows are the whole document, or a list in it under any name. */
function rowsOf(document: unknown): unknown[] {
  if (Array.isArray(document)) return document;
  const version = field(document, "version");
  if (field(document, "format") === FORMAT && version !== VERSION) {
    throw refuse(
      `its format version is ${version}, and this gridbench reads ${VERSION}\nUpdate gridbench.`,
    );
  }
  const lists = Object.values(document ?? {}).filter((value) =>
    Array.isArray(value) && field(value[0], "tiles")
  );
  const rows = field(document, "rows");
  if (Array.isArray(rows)) return rows;
  if (lists.length === 1) return lists[0];
  throw refuse(`it has ${lists.length > 1 ? "more than one" : "no"} list of rows\n${SHAPE}`);
}

function cellOf(tile: unknown): CellChange {
  const passable = field(tile, "passable");
  const truth = ["false", "true", "0", "1"].indexOf(String(passable).trim().toLowerCase());
  if (truth < 0 || typeof passable === "object") {
    throw new InputError('"Passable" must be true or false');
  }
  const glyph = field(tile, "glyph") ?? (truth % 2 ? "." : "#");
  if (typeof glyph !== "string" || !/^.$/su.test(glyph)) {
    throw new InputError('"Glyph" must be one character');
  }
  return {
    // "Passable" is what other tools edit, so it outweighs a glyph that says the opposite.
    glyph: WALL.test(glyph) === (truth % 2 === 0) ? glyph : truth % 2 ? "." : "#",
    fg: (field(tile, "foreground") ?? BLANK.fg) as Colour,
    bg: (field(tile, "background") ?? BLANK.bg) as Colour,
  };
}

/** One row to a line. `#`, box and block glyphs are not passable; white on black is left unsaid. */
export function toTileMap(screen: Screen): string {
  const { width, height } = screen;
  const problem = tileCountProblem(width, height);
  if (problem) throw new InputError(`Cannot write a tile map: ${problem}`);
  const rows = Array.from({ length: height }, (_, y) => {
    const tiles = Array.from({ length: width }, (_, x) => {
      const { glyph, fg, bg } = screen.get(x, y);
      return {
        Passable: !WALL.test(glyph),
        Glyph: glyph,
        Foreground: fg === BLANK.fg ? undefined : toHex(fg),
        Background: bg === BLANK.bg ? undefined : toHex(bg),
      };
    });
    return `  ${JSON.stringify({ Tiles: tiles })}`;
  });
  const head = JSON.stringify({ Format: FORMAT, Version: VERSION, Width: width, Height: height });
  return `${head.slice(0, -1)},"Rows":[\n${rows.join(",\n")}\n]}\n`;
}
