import { display } from "../components/display.ts";
import { blend, toRgb } from "../console/colour.ts";
import { Screen } from "../console/screen.ts";
import type { Game } from "../engine/game.ts";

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
  const width = Math.min(level.width, options.whole ? Infinity : options.width ?? 80);
  const height = Math.min(level.height, options.whole ? Infinity : options.height ?? 24);
  return {
    x: Math.max(0, Math.min(level.width - width, player.x - (width >> 1))),
    y: Math.max(0, Math.min(level.height - height, player.y - (height >> 1))),
    width,
    height,
  };
}

export function drawGame(game: Game, options: ViewOptions = {}): Screen {
  const { level } = game;
  const view = viewport(game, options);
  const screen = new Screen(view.width, view.height);
  for (let y = view.y; y < view.y + view.height; y++) {
    for (let x = view.x; x < view.x + view.width; x++) {
      const index = y * level.width + x;
      const lit = options.whole || game.sees(x, y);
      if (!lit && !level.explored[index]) continue;
      const thing = lit ? level.creatureAt(x, y) ?? level.itemsAt(x, y).at(-1) : undefined;
      const { glyph, colour } = thing?.get(display) ?? level.tileAt(x, y)!;
      const cell = (!thing && level.decor.get(index)) || { glyph, fg: toRgb(colour), bg: 0 };
      const dimmed = () => ({ ...cell, fg: blend(cell.fg, 0, 0.55), bg: blend(cell.bg, 0, 0.55) });
      screen.set(x - view.x, y - view.y, lit ? cell : dimmed());
    }
  }
  return screen;
}
