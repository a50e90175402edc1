import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import type { Screen } from "../console/screen.ts";
import { gridFrom, type Point } from "../grid/grid.ts";
import { openCentre } from "../grid/open_centre.ts";
import { applyLegend, type Vocabulary } from "../maps/editors/apply_legend.ts";
import { EditorMap } from "../maps/editors/editor_map.ts";
import { namesIn } from "../maps/legend_values.ts";
import { type MapSource, mapToScreen } from "../maps/map_source.ts";
import { checkGame } from "./arguments.ts";
import type { Game } from "./faces.ts";
import { Level } from "./level.ts";
import { checkLegend } from "./rulebook.ts";
import type { BuiltLevel, Legend, Rules } from "./rules.ts";

const LISTED_GLYPHS = 40;

// A sweep makes one game after another from the same text.
let lastParsed: { text: string; screen: Screen } | undefined;

function screenOf(map: MapSource): Screen {
  if (typeof map !== "string" || map.length > 10_000) return mapToScreen(map);
  if (lastParsed?.text !== map) lastParsed = { text: map, screen: mapToScreen(map) };
  return lastParsed.screen;
}

/**
 * Builds the level that a drawn map shows, and nothing more; `legend` adds to the game's. The
 * player starts on its `@`, or on a deeper level's stairs up. A loaded map may show neither.
 */
export function levelFromMap(
  game: Game,
  depth: number,
  source: MapSource,
  legend?: Legend,
): BuiltLevel {
  checkGame(game);
  if (source instanceof EditorMap) {
    const read = applyLegend(source, legend ?? {}, vocabularyOf(game.rules, game.templates.names));
    for (const warning of read.warnings) warn(game, warning);
    return levelFromMap(game, depth, read.map, read.legend);
  }
  if (legend) checkLegend(legend, game.rules.tiles, game.templates.names);
  const map = screenOf(source), { width, glyphs } = map;
  const level = new Level(depth, width, map.height, game.rules.tiles);
  const readings = new Map<number, Reading>();
  let start: Point | undefined;
  for (let index = 0; index < glyphs.length; index++) {
    const code = glyphs[index], x = index % width, y = index / width | 0;
    let reading = readings.get(code);
    if (!reading) {
      const glyph = String.fromCodePoint(code);
      readings.set(code, reading = read(game, level, glyph, legend));
    }
    level.writeTile(index, reading.tile);
    if (reading.asDrawn) level.decorate(index, map);
    for (const template of reading.templates) {
      if (template === "player") start = onlyStart(start, { x, y });
      else level.place(game.create(template), x, y);
    }
  }
  warnOfUnknown(game, [...readings.values()]);
  if (depth > 1) start ??= level.findTile("stairs up");
  if (start) return { level, start };
  // Tile maps and wall-and-floor pictures cannot or do not show a player; typed text can.
  if (typeof source === "string") throw noPlayer(source, depth);
  return { level, start: chooseStart(game, level, map) };
}

/** What a glyph puts on its cell. */
interface Reading {
  readonly tile: number;
  readonly templates: readonly string[];
  readonly asDrawn?: boolean;
  /** The glyph, if nothing gives it a meaning. */
  readonly unknown?: string;
}

function read(game: Game, level: Level, glyph: string, legend: Legend | undefined): Reading {
  const floor = level.tileNumber("floor"), meaning = legend?.[glyph] ?? game.legend[glyph];
  if (meaning === undefined) {
    const boxOrBlock = glyph >= "\u2500" && glyph <= "\u259f";
    return boxOrBlock
      ? { tile: level.tileNumber("wall"), templates: [], asDrawn: true }
      : { tile: floor, templates: [], asDrawn: true, unknown: glyph };
  }
  const tiles = level.tileSet.map(({ name }) => name);
  if (tiles.includes(meaning)) return { tile: tiles.indexOf(meaning), templates: [] };
  const names = namesIn(meaning, [...tiles, ...game.templates.names]);
  const tile = names.findLast((name) => tiles.includes(name));
  const templates = names.filter((name) => !tiles.includes(name));
  return { tile: tile === undefined ? floor : tiles.indexOf(tile), templates };
}

/** What the legend of an editor's map may name under these rules. */
export function vocabularyOf({ tiles, legend }: Rules, templates: readonly string[]): Vocabulary {
  return { tiles: tiles.map(({ name }) => name), templates, legend };
}

function warnOfUnknown(game: Game, readings: Reading[]): void {
  const glyphs = readings.filter(({ unknown }) => unknown).map(({ unknown }) => unknown);
  if (glyphs.length === 0) return;
  const more = glyphs.length > LISTED_GLYPHS ? ` and ${glyphs.length - LISTED_GLYPHS} more` : "";
  const listed = glyphs.slice(0, LISTED_GLYPHS).join(" ") + more;
  warn(game, `The map's ${listed} count as floor; a legend gives them meaning.`);
}

function warn({ warnings }: Game, warning: string): void {
  if (!warnings.includes(warning)) warnings.push(warning);
}

function onlyStart(first: Point | undefined, next: Point): Point {
  if (!first) return next;
  throw new InputError(
    `Cannot start on this map: it shows players at (${first.x}, ${first.y}) and ` +
      `(${next.x}, ${next.y})\nMark one cell with @.`,
  );
}

function noPlayer(text: string, depth: number): InputError {
  const wayOut = /^.*\.(xp|txt|json|tmx|tmj|ldtk|csv)$/i.test(text)
    ? `Give its rows, not a file's name. In a script, await loadMap(${quoted(text)}) reads them.`
    : `Mark one cell with @${depth > 1 ? ", or with stairs up" : ""}.`;
  return new InputError(`Cannot start on this map: it shows no player\n${wayOut}`);
}

/** On the largest open floor. Where a map draws its floor, its blanks are the void outside. */
function chooseStart(game: Game, level: Level, { width, height, glyphs }: Screen): Point {
  const isDrawnFloor = (x: number, y: number) =>
    glyphs[y * width + x] !== 32 && level.tileAt(x, y)!.name === "floor" &&
    !level.decor?.glyphs[y * width + x] && level.isFree(x, y) && level.itemsAt(x, y).length === 0;
  const start = openCentre(gridFrom(width, height, isDrawnFloor)) ??
    openCentre(gridFrom(width, height, (x, y) => level.isFree(x, y)));
  if (!start) {
    throw new InputError(
      "Cannot start on this map: it shows no player and no floor\n" +
        "Box-drawing and block glyphs are walls, unless a legend says otherwise.",
    );
  }
  warn(game, `The map has no @, so the player starts at (${start.x}, ${start.y}).`);
  return start;
}
