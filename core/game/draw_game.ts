import { checkKeys, checkWhole } from "../../base/checks.ts";
import { display } from "../components/display.ts";
import { blend, toRgb } from "../console/colour.ts";
import { type Cell, Screen } from "../console/screen.ts";
import type { Entity } from "../engine/entity.ts";
import type { Level } from "../engine/level.ts";
import type { Tile } from "../engine/tile.ts";
import type { Game } from "./game.ts";
import { shaderFor } from "./lighting.ts";

/** How much of the level `game.screen` draws. */
export interface ViewOptions {
  /** The most columns: 80 by default. A smaller level gives a smaller screen. */
  readonly width?: number;
  /** The most rows: 24 by default. */
  readonly height?: number;
  /** Draws the whole level, seen or not. */
  readonly whole?: boolean;
}

/** The part of the level that a view shows: centred on the player, and kept inside the level. */
export function viewport(
  { level, player }: Game,
  options: ViewOptions = {},
): { x: number; y: number; width: number; height: number } {
  for (const side of [options.width ?? Infinity, options.height ?? Infinity]) {
    if (side !== Infinity) checkWhole("the size of a view", side, 0);
  }
  const width = Math.min(level.width, options.whole ? Infinity : options.width ?? 80);
  const height = Math.min(level.height, options.whole ? Infinity : options.height ?? 24);
  return {
    x: Math.max(0, Math.min(level.width - width, player.x - (width >> 1))),
    y: Math.max(0, Math.min(level.height - height, player.y - (height >> 1))),
    width,
    height,
  };
}

/** How much of its brightness a remembered cell loses. */
const DIMMING = 0.55;

function dimmed({ glyph, fg, bg }: Cell): Cell {
  return { glyph, fg: blend(fg, 0, DIMMING), bg: blend(bg, 0, DIMMING) };
}

function cellOf({ glyph, colour, background = "#000" }: Tile): Cell {
  return { glyph, fg: toRgb(colour), bg: toRgb(background) };
}

function lookOf(thing: Entity, ground: Cell): Cell {
  const { glyph, colour } = thing.find(display) ?? display.defaults;
  return { glyph, fg: toRgb(colour), bg: ground.bg };
}

/** A cell that looks as its map drew it, if `glyph` says that it does. */
function decorOf({ decor }: Level, index: number, glyph = decor?.glyphs[index]): Cell | undefined {
  if (!decor || !glyph) return undefined;
  return { glyph: String.fromCodePoint(glyph), fg: decor.fg[index], bg: decor.bg[index] };
}

export function drawGame(game: Game, options: ViewOptions = {}): Screen {
  checkKeys("view option", options, ["width", "height", "whole"]);
  const { level } = game, view = viewport(game, options);
  const screen = new Screen(view.width, view.height);
  const litTiles = level.tileSet.map(cellOf), dimTiles = litTiles.map(dimmed);
  const shader = options.whole ? undefined : shaderFor(game, view);
  const seen = (x: number, y: number, index: number): Cell => {
    const tile = litTiles[level.tiles[index]];
    const thing = level.creatureAt(x, y) ?? level.itemsAt(x, y).at(-1);
    return thing ? lookOf(thing, tile) : decorOf(level, index) ?? tile;
  };
  const remembered = (x: number, y: number, index: number): Cell => {
    const before = level.memory.outdated.get(index);
    const item = game.settings.rememberItems === true && !before && level.itemsAt(x, y).at(-1);
    const drawn = item
      ? lookOf(item, litTiles[level.tiles[index]])
      : decorOf(level, index, before?.[1]);
    return drawn ? dimmed(drawn) : dimTiles[level.memory.tileAt(index)];
  };
  for (let y = view.y; y < view.y + view.height; y++) {
    for (let x = view.x; x < view.x + view.width; x++) {
      const index = y * level.width + x, inSight = options.whole || game.sees(x, y);
      if (!inSight && !level.explored[index]) continue;
      const cell = inSight ? seen(x, y, index) : remembered(x, y, index);
      screen.set(x - view.x, y - view.y, inSight && shader ? shader(cell, x, y) : cell);
    }
  }
  return screen;
}
