import { createGame, expect, pointOf, Rng, stepToNearest, stepToward } from "gridbench";
import { DIRECTIONS, smallCave } from "../../support/games.ts";

Deno.test("the quick search over even ground takes the step that the plain one takes", () => {
  for (let seed = 0; seed < 150; seed++) {
    const rng = new Rng(seed), width = rng.int(2, 14), height = rng.int(1, 10);
    // No wall runs round it, so that walks meet the level's edges.
    const cells = Array.from({ length: width * height }, () => rng.pick([..."......##FB"]));
    cells[rng.int(0, cells.length - 1)] = "@";
    const map = cells.join("").match(new RegExp(`.{${width}}`, "g")).join("\n");
    const game = createGame({ map }), { level, player } = game;
    const mayPass = rng.pick([undefined, (creature) => creature.template === "bat"]);
    const isWalkable = (x, y) =>
      level.isFree(x, y) || level.tileAt(x, y).walkable && mayPass?.(level.creatureAt(x, y));
    for (let trial = 0; trial < 10; trial++) {
      const goals = cells.map(() => rng.chance(0.04)), isGoal = (x, y) => goals[y * width + x];
      expect(stepToward(game, player, isGoal, { mayPass }))
        .toBe(stepToNearest(level, player, isWalkable, isGoal));
    }
  }
});

Deno.test("a goal's test may start a search of its own", () => {
  const game = createGame({ map: "...@...." }),
    toward = (isGoal) => stepToward(game, game.player, isGoal);
  expect(toward((x) => toward((inner) => inner === 7) === "east" && x === 0)).toBe("west");
});

Deno.test("a walk to one cell takes the steps of a fresh search, as creatures move and tiles change", () => {
  for (let seed = 0; seed < 12; seed++) {
    const rng = new Rng(seed), game = smallCave(seed), { level, player } = game;
    const goal = pointOf(level, rng.pick(level.emptyCells()));
    for (let turn = 0; turn < 80; turn++) {
      const options = { mayPass: rng.pick([undefined, () => true]) };
      expect(stepToward(game, player, goal, options))
        .toBe(stepToward(game, player, (x, y) => x === goal.x && y === goal.y, options));
      // Walking into a wall digs it away.
      game.move(rng.pick(DIRECTIONS));
    }
  }
});
