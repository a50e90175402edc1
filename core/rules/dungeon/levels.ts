import {
  type BuiltLevel,
  DijkstraMap,
  type Game,
  generateCave,
  generateMaze,
  generateRooms,
  gridFrom,
  InputError,
  Level,
  type Point,
  pointOf,
  Prefab,
  randomTemplateAt,
  type Rng,
  type Room,
  type Settings,
  STEPS,
} from "../../api.ts";
import { checkSettings, type Chosen } from "./settings.ts";

/** Monsters start at least this many steps from the player, where the level allows. */
const PEACE = 10;

export function generate(
  game: Game,
  depth: number,
  rng: Rng,
  given: Settings,
): BuiltLevel | undefined {
  const chosen = given as Chosen;
  checkSettings(game, chosen);
  if (depth > chosen.levels) return undefined;
  const level = new Level(depth, chosen.width, chosen.height, game.rules.tiles);
  const rooms = rng.shuffle(layOut(level, chosen, rng)), first = rooms.pop();
  const start = first
    ? { x: first.x + (first.width >> 1), y: first.y + (first.height >> 1) }
    : pointOf(level, rng.pick(level.emptyCells()));
  if (depth > 1) level.setTile(start.x, start.y, "stairs up");
  furnish(game, level, rooms, chosen);
  populate(game, level, start, rooms, chosen);
  return { level, start };
}

/** Returns the rooms, if the generator makes any. */
function layOut(level: Level, chosen: Chosen, rng: Rng): Room[] {
  const { generator, width, height, smallestRoom, largestRoom, extraCorridors } = chosen;
  if (generator === "maze") level.carve(generateMaze(width, height, rng, { loops: 0.5 }));
  else if (generator === "cave") level.carve(generateCave(width, height, rng, { fill: 0.56 }));
  else if (generator === "rooms") {
    const options = { smallestRoom, largestRoom, extraCorridors, doors: true };
    const grid = generateRooms(width, height, rng, options);
    level.carve(grid);
    for (const { x, y } of grid.doors) {
      // Two doors with one cell between them are a chore, so the second stays an open arch.
      const isTwin = STEPS.some(([dx, dy]) =>
        level.isFree(x + dx, y + dy) && level.tileAt(x + 2 * dx, y + 2 * dy)?.name === "door"
      );
      if (!isTwin) level.setTile(x, y, "door");
    }
    return grid.rooms;
  } else {
    throw new InputError(
      `Cannot use ${JSON.stringify(generator)} as generator: give "rooms", "maze" or "cave"`,
    );
  }
  return [];
}

/** A prefab leaves floor all round it, so that it can cut off no door. */
function furnish(game: Game, level: Level, rooms: Room[], chosen: Chosen): void {
  const { rng } = game, bare = [...rooms];
  for (const rows of rng.shuffle(chosen.prefabs).slice(0, chosen.prefabsPerLevel)) {
    const prefab = new Prefab(rows, { quarterTurns: rng.int(0, 3) });
    const at = bare.findIndex((room) =>
      room.width >= prefab.width + 2 && room.height >= prefab.height + 2
    );
    if (at < 0) continue;
    const [{ x, y, width, height }] = bare.splice(at, 1);
    const corner = { x: x + (width - prefab.width >> 1), y: y + (height - prefab.height >> 1) };
    prefab.stamp(game, level, corner);
  }
}

/** Uses only the cells that the player can reach without a key. */
function populate(game: Game, level: Level, start: Point, rooms: Room[], chosen: Chosen): void {
  const { rng } = game, { depth, width, height } = level;
  const ground = gridFrom(width, height, (x, y) => {
    const { walkable, opensTo, key } = level.tileAt(x, y)!;
    return walkable || (opensTo !== undefined && !key);
  });
  const { costs } = new DijkstraMap(ground, [start]);
  // The farthest is last.
  const cells = level.emptyCells().filter((cell) => costs[cell] > 0 && costs[cell] < Infinity)
    .sort((a, b) => costs[a] - costs[b]);
  const monsters = chosen.monsters + chosen.moreMonsters * (depth - 1),
    isLast = depth === chosen.levels;
  const needed = monsters + chosen.items + (isLast ? chosen.finale.length : 1);
  if (cells.length < needed) {
    throw new InputError(
      `Cannot fill level ${depth}: it has ${cells.length} free cells and needs ${needed}\n` +
        "Make it larger, or ask for fewer monsters and items.",
    );
  }
  const takeCell = (suits: (cell: number) => boolean): Point => {
    const suitable = cells.filter(suits), cell = rng.pick(suitable.length > 0 ? suitable : cells);
    cells.splice(cells.indexOf(cell), 1);
    return pointOf(level, cell);
  };
  const put = (template: string | undefined, { x, y }: Point) =>
    template !== undefined && level.place(game.create(template), x, y);
  const isInRoom = (cell: number) => {
    const { x, y } = pointOf(level, cell);
    return rooms.length === 0 ||
      rooms.some((room) =>
        x >= room.x && y >= room.y && x < room.x + room.width && y < room.y + room.height
      );
  };
  const among = chosen.drawFrom.length > 0 ? chosen.drawFrom : undefined;
  const far = 0.8 * costs[cells[cells.length - 1]];
  const isFar = (cell: number) => costs[cell] >= far && isInRoom(cell);
  if (isLast) { for (const template of chosen.finale) put(template, takeCell(isFar)); }
  else {
    const { x, y } = takeCell(isFar);
    level.setTile(x, y, "stairs down");
  }
  for (let made = 0; made < monsters; made++) {
    put(randomTemplateAt(game, "creature", depth, among), takeCell((cell) => costs[cell] >= PEACE));
  }
  for (let made = 0; made < chosen.items; made++) {
    put(randomTemplateAt(game, "item", depth, among), takeCell(isInRoom));
  }
}
