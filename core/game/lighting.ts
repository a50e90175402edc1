import { light } from "../components/light.ts";
import { toRgb } from "../console/colour.ts";
import type { Cell } from "../console/screen.ts";
import type { Entity } from "../engine/entity.ts";
import type { Point } from "../grid/grid.ts";
import { type Light, LightMap } from "../grid/light_map.ts";
import type { Game } from "./game.ts";

/** The share of a light that shows behind a glyph. */
const GLOW = 0.16;

/** How a cell in sight looks in the light that falls on it. */
export type Shader = (cell: Cell, x: number, y: number) => Cell;

/** Undefined where nothing in the view gives light, and the setting `ambientLight` dims nothing. */
export function shaderFor(
  game: Game,
  view: Point & { width: number; height: number },
): Shader | undefined {
  const { level, settings: { ambientLight } } = game, lights: Light[] = [];
  const add = (source: Entity, { x, y }: Point) => {
    const glow = source.find(light);
    if (!glow || x + glow.reach < view.x || x - glow.reach >= view.x + view.width) return;
    if (y + glow.reach < view.y || y - glow.reach >= view.y + view.height) return;
    lights.push({ x, y, colour: toRgb(glow.tint), radius: glow.reach });
  };
  for (const thing of [...level.creatures, ...level.itemSet]) {
    add(thing, thing);
    for (const item of thing.carried ?? []) add(item, thing);
  }
  const ambient = typeof ambientLight === "number" ? Math.max(0, ambientLight) : 1;
  if (lights.length === 0 && ambient === 1) return undefined;
  const map = new LightMap(level.transparent, lights);
  return ({ glyph, fg, bg }, x, y) => {
    const lit = map.colourAt(x, y);
    return { glyph, fg: shade(fg, lit, ambient, 0), bg: shade(bg, lit, ambient, GLOW) };
  };
}

function shade(colour: number, lit: number, ambient: number, glow: number): number {
  const part = (shift: number) => {
    const own = colour >> shift & 255, shine = lit >> shift & 255;
    return Math.min(255, Math.round(own * (ambient + shine / 255) + shine * glow)) << shift;
  };
  return part(16) | part(8) | part(0);
}
