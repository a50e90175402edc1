import type { Screen } from "../console/screen.ts";
import { InputError, unknownName } from "../errors.ts";
import type { Game } from "./game.ts";
import { Level } from "./level.ts";
import type { Legend } from "./rules.ts";

const BOX_OR_BLOCK = /[\u2500-\u259f]/;

/** Builds the level that a drawn map shows, and nothing more. */
export function levelFromMap(
  game: Game,
  map: Screen,
  legend: Legend,
): { level: Level; start: { x: number; y: number } } {
  const level = new Level(1, map.width, map.height, game.rules.tiles);
  const tiles = game.rules.tiles.map((tile) => tile.name);
  const names = [...tiles, ...game.templates.names];
  for (const name of Object.values(legend)) {
    if (!names.includes(name)) throw unknownName("tile or template", name, names);
  }

  const starts = [];
  const unknown = new Set<string>();
  for (let y = 0; y < map.height; y++) {
    for (let x = 0; x < map.width; x++) {
      const cell = map.get(x, y);
      const meaning: string | undefined = legend[cell.glyph];
      if (meaning === undefined) {
        const wall = BOX_OR_BLOCK.test(cell.glyph);
        level.setTile(x, y, wall ? "wall" : "floor");
        level.decor.set(y * map.width + x, cell);
        if (!wall) unknown.add(cell.glyph);
      } else if (tiles.includes(meaning)) level.setTile(x, y, meaning);
      else {
        level.setTile(x, y, "floor");
        if (meaning === "player") starts.push({ x, y });
        else level.place(game.create(meaning), x, y);
      }
    }
  }

  if (unknown.size > 0) {
    game.warnings.push(
      `The map's ${[...unknown].join(" ")} count as floor; a legend gives them meaning.`,
    );
  }
  if (starts.length !== 1) {
    throw new InputError(
      `Cannot start on this map: it shows ${starts.length} players\nMark one cell with @.`,
    );
  }
  return { level, start: starts[0] };
}
