import { checkKeys, checkWhole } from "../../base/checks.ts";
import { display } from "../components/display.ts";
import { blend, toRgb } from "../console/colour.ts";
import { type Cell, Screen } from "../console/screen.ts";
import type { Game } from "./game.ts";

export interface ViewOptions {
  /** The largest view, 80×24 by default. A smaller level gives a smaller screen. */
  readonly width?: number;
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

function cellOf({ glyph, colour }: { glyph: string; colour: string }): Cell {
  return { glyph, fg: toRgb(colour), bg: 0 };
}

export function drawGame(game: Game, options: ViewOptions = {}): Screen {
  checkKeys("view option", options, ["width", "height", "whole"]);
  const { level } = game, view = viewport(game, options);
  const screen = new Screen(view.width, view.height);
  const litTiles = level.tileSet.map(cellOf), dimTiles = litTiles.map(dimmed);
  for (let y = view.y; y < view.y + view.height; y++) {
    for (let x = view.x; x < view.x + view.width; x++) {
      const index = y * level.width + x, lit = options.whole || game.sees(x, y);
      if (!lit && !level.explored[index]) continue;
      const thing = lit ? level.creatureAt(x, y) ?? level.itemsAt(x, y).at(-1) : undefined;
      const drawn = thing ? cellOf(thing.find(display) ?? display.defaults) : level.decorAt(x, y);
      const tile = (lit ? litTiles : dimTiles)[level.tiles[index]];
      screen.set(x - view.x, y - view.y, drawn ? lit ? drawn : dimmed(drawn) : tile);
    }
  }
  return screen;
}
