import type { Screen } from "../console/screen.ts";
import { InputError } from "../errors.ts";
import type { Point } from "../grid/grid.ts";
import { type MapSource, mapToScreen } from "../maps/map_source.ts";
import type { Game } from "./game.ts";
import { Level } from "./level.ts";
import { checkLegend } from "./rulebook.ts";
import type { BuiltLevel, Legend } from "./rules.ts";

const LISTED_GLYPHS = 40;

// A sweep makes one game after another from the same text.
let lastParsed: { text: string; screen: Screen } | undefined;

function screenOf(map: MapSource): Screen {
  if (typeof map !== "string" || map.length > 10_000) return mapToScreen(map);
  if (lastParsed?.text !== map) lastParsed = { text: map, screen: mapToScreen(map) };
  return lastParsed.screen;
}

/**
 * Builds the level that a drawn map shows, and nothing more; `legend` adds to the game's. The first
 * level needs an `@`. A deeper one may have stairs up instead.
 */
export function levelFromMap(
  game: Game,
  depth: number,
  source: MapSource,
  legend?: Legend,
): BuiltLevel {
  if (legend) checkLegend(legend, game.rules.tiles, game.templates.names);
  const map = screenOf(source), { width, glyphs } = map;
  const level = new Level(depth, width, map.height, game.rules.tiles);
  const readings = new Map<number, Reading>();
  const starts: Point[] = [];
  for (let index = 0; index < glyphs.length; index++) {
    const code = glyphs[index], x = index % width, y = index / width | 0;
    let reading = readings.get(code);
    if (!reading) {
      const glyph = String.fromCodePoint(code);
      readings.set(code, reading = read(level, glyph, legend?.[glyph] ?? game.legend[glyph]));
    }
    level.writeTile(index, reading.tile);
    if (reading.asDrawn) level.decor.set(index, map.get(x, y));
    else if (reading.template === "player") starts.push({ x, y });
    else if (reading.template) level.place(game.create(reading.template), x, y);
  }
  warnOfUnknown(game, [...readings.values()]);
  return { level, start: startOf(level, starts) };
}

/** What a glyph puts on its cell. */
interface Reading {
  readonly tile: number;
  readonly template?: string;
  readonly asDrawn?: boolean;
  /** The glyph, if nothing gives it a meaning. */
  readonly unknown?: string;
}

function read(level: Level, glyph: string, meaning: string | undefined): Reading {
  const floor = level.tileNumber("floor");
  if (meaning === undefined) {
    const boxOrBlock = glyph >= "\u2500" && glyph <= "\u259f";
    return boxOrBlock
      ? { tile: level.tileNumber("wall"), asDrawn: true }
      : { tile: floor, asDrawn: true, unknown: glyph };
  }
  const tile = level.tileSet.findIndex(({ name }) => name === meaning);
  return tile < 0 ? { tile: floor, template: meaning } : { tile };
}

function warnOfUnknown(game: Game, readings: Reading[]): void {
  const glyphs = readings.filter(({ unknown }) => unknown).map(({ unknown }) => unknown);
  if (glyphs.length === 0) return;
  const more = glyphs.length > LISTED_GLYPHS ? ` and ${glyphs.length - LISTED_GLYPHS} more` : "";
  const listed = glyphs.slice(0, LISTED_GLYPHS).join(" ") + more;
  const warning = `The map's ${listed} count as floor; a legend gives them meaning.`;
  if (!game.warnings.includes(warning)) game.warnings.push(warning);
}

function startOf(level: Level, starts: Point[]): Point {
  const stairs = level.depth > 1 && starts.length === 0 && level.findTile("stairs up");
  if (stairs) return stairs;
  if (starts.length === 1) return starts[0];
  throw new InputError(
    `Cannot start on this map: it shows ${starts.length || "no"} players\n` +
      `Mark one cell with @${level.depth > 1 ? ", or with stairs up" : ""}.`,
  );
}
