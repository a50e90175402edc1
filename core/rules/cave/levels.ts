import {
  type BuiltLevel,
  type Game,
  generateCave,
  generateRooms,
  type Grid,
  InputError,
  Level,
  type Point,
  pointOf,
  type Rng,
  type Settings,
} from "../../api.ts";

export const settings = {
  levels: 6,
  width: 100,
  height: 48,
  monsters: 15,
  items: 15,
  /** "cave" or "rooms". */
  generator: "cave",
  fill: 0.5,
  generations: 3,
  born: [5, 6, 7, 8],
  survive: [4, 5, 6, 7, 8],
  largestFilledPocket: 20,
  smallestRoom: 3,
  largestRoom: 9,
  /** 4 or 8. */
  ways: 4,
  /** Whether a diagonal step may pass beside a wall. */
  cutCorners: true,
  /** Reaching this level wins the game. By default none does. */
  goalLevel: Infinity,
  /** Fungus stops spreading on a level that has this many. */
  fungusLimit: Infinity,
};

export function generate(
  game: Game,
  depth: number,
  rng: Rng,
  given: Settings,
): BuiltLevel | undefined {
  const chosen = given as typeof settings, { levels, width, height, monsters, items } = chosen;
  for (const [name, count] of Object.entries({ levels, monsters, items })) {
    if (Number.isInteger(count) && count >= 0) continue;
    throw new InputError(`Cannot use ${count} as ${name}: give a whole number, 0 or more`);
  }
  if (depth > levels) return undefined;
  const level = new Level(depth, width, height, game.rules.tiles);
  level.carve(layOut(chosen, rng));

  const empty = level.emptyCells(), needed = monsters + items + (depth < levels ? 2 : 1);
  if (empty.length < needed) {
    throw new InputError(
      `Cannot fill level ${depth}: it has ${empty.length} floor cells and needs ${needed}\n` +
        "Make it larger, or ask for fewer monsters and items.",
    );
  }
  const takeCell = (): Point => pointOf(level, rng.take(empty)!);
  const start = takeCell();
  if (depth > 1) level.setTile(start.x, start.y, "stairs up");
  if (depth < levels) {
    const { x, y } = takeCell();
    level.setTile(x, y, "stairs down");
  }
  for (let made = 0; made < monsters + items; made++) {
    const { x, y } = takeCell();
    level.place(game.createRandom(made < monsters ? "creature" : "item"), x, y);
  }
  return { level, start };
}

function layOut(chosen: typeof settings, rng: Rng): Grid {
  const { generator, width, height, smallestRoom, largestRoom } = chosen;
  if (generator === "rooms") {
    return generateRooms(width, height, rng, { smallestRoom, largestRoom });
  }
  if (generator !== "cave") {
    throw new InputError(
      `Cannot use ${JSON.stringify(generator)} as generator: give "cave" or "rooms"`,
    );
  }
  const { fill, generations, born, survive, largestFilledPocket } = chosen;
  return generateCave(width, height, rng, {
    fill,
    generations,
    born,
    survive,
    largestFilledPocket,
  });
}
