import {
  type BuiltLevel,
  type Game,
  gridFrom,
  InputError,
  Level,
  pointOf,
  type Rng,
  type Settings,
} from "../../api.ts";

/** `width` and `height` are those of the board inside the outer wall. */
export const settings = {
  width: 8,
  height: 8,
  minPickUps: 1,
  maxPickUps: 5,
  minWalls: 5,
  maxWalls: 9,
  /** Enemies added each time the level's number doubles. */
  enemiesPerDoubling: 1,
};

export function generate(game: Game, depth: number, rng: Rng, given: Settings): BuiltLevel {
  const chosen = given as typeof settings, { width, height } = chosen;
  for (const name of Object.keys(settings) as (keyof typeof settings)[]) {
    if (Number.isInteger(chosen[name]) && chosen[name] >= 0) continue;
    throw new InputError(`Cannot use ${chosen[name]} as ${name}: give a whole number, 0 or more`);
  }
  for (const [least, most] of [["minWalls", "maxWalls"], ["minPickUps", "maxPickUps"]] as const) {
    if (chosen[least] <= chosen[most]) continue;
    throw new InputError(
      `Cannot use ${chosen[least]} as ${least}: it is above ${most} (${chosen[most]})`,
    );
  }
  const level = new Level(depth, width + 2, height + 2, game.rules.tiles);
  level.carve(
    gridFrom(width + 2, height + 2, (x, y) => x > 0 && y > 0 && x <= width && y <= height),
  );
  level.setTile(width, 1, "exit");
  const start = { x: 1, y: height };
  const empty = level.emptyCells().filter((cell) => cell !== start.y * level.width + start.x);

  const scatter = (count: number, choose: () => string) => {
    if (count > empty.length) {
      throw new InputError(
        `Cannot fill level ${depth}: the board is too small\nMake it larger, or put less on it.`,
      );
    }
    for (let made = 0; made < count; made++) {
      const { x, y } = pointOf(level, rng.take(empty)!);
      level.place(game.create(choose()), x, y);
    }
  };
  // floor(log2(depth)), in integers.
  const doublings = 31 - Math.clz32(depth);
  scatter(rng.int(chosen.minWalls, chosen.maxWalls), () => "breakable wall");
  scatter(rng.int(chosen.minPickUps, chosen.maxPickUps), () => game.templates.randomName("item"));
  scatter(doublings * chosen.enemiesPerDoubling, () => game.templates.randomName("creature"));
  return { level, start };
}
