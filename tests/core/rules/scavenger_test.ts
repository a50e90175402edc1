import { botFor, createGame, expect } from "gridbench";
import { corridor, heard } from "../../support/games.ts";

const board = (row, options) => corridor(row, { rules: "scavenger", ...options });

Deno.test("the board is 8×8 in a wall, from bottom left to top right", () => {
  const { level, player } = createGame({ rules: "scavenger" });
  expect([level.width, level.height, level.walkable.cells.filter(Boolean).length]).toEqual([
    10,
    10,
    64,
  ]);
  expect([player.x, player.y, player.food, level.findTile("exit")]).toEqual([1, 8, 100, {
    x: 8,
    y: 1,
  }]);
});

Deno.test("the exit leads to the next level, with the food that is left", () => {
  const game = board("@.>"), levels = heard(game, "level");
  expect(game.travelTo("exit")).toBe(true);
  expect([levels, game.player.x, game.player.y, [...game.levels.keys()]]).toEqual([
    [{ depth: 2 }],
    1,
    8,
    [2],
  ]);
  expect(game.status()).toEqual([{ label: "Level", value: 2 }, { label: "Food", value: 98 }]);
});

Deno.test("food falls by 1 a turn to the end at 0, and the outer wall takes no turn", () => {
  const game = board("@.");
  expect([game.move("west"), game.player.food, game.turn]).toEqual([false, 100, 0]);
  game.wait(99);
  expect([game.player.food, game.over]).toEqual([1, false]);
  game.wait(5);
  expect([game.player.food, game.turn, game.player.causeOfDeath]).toEqual([0, 100, "starvation"]);
});

Deno.test("food gives 10 and soda 20 on entering, once, even with the last ration", () => {
  const game = board("@%!", { player: { food: 1 } });
  expect(["east", "east", "west"].map((way) => (game.move(way), game.player.food))).toEqual([
    10,
    29,
    28,
  ]);
  expect(game.level.items).toEqual([]);
});

Deno.test("a negative amount is poison", () => {
  const game = board("@%%", { templates: { food: { nutrition: -60 } } });
  game.move("east");
  expect(game.player.food).toBe(39);
  game.move("east");
  expect([game.player.food, game.player.causeOfDeath]).toEqual([0, "poison"]);
});

Deno.test("a wall takes three chops of a turn each", () => {
  const game = board("@+"), [wall] = game.entities("breakable");
  const after = () => (game.move("east"), [wall.get("health").hp, game.player.x, game.player.food]);
  expect([after(), after(), after(), after()]).toEqual([[2, 1, 99], [1, 1, 98], [0, 1, 97], [
    0,
    2,
    96,
  ]]);
});

Deno.test("enemies come closer every second turn, and take 10 or 20 food a hit", () => {
  for (const [glyph, taken] of [["z", 10], ["Z", 20]]) {
    const game = board(`@..${glyph}`), [enemy] = game.entities("enemy");
    expect([1, 2, 3, 4, 5].map(() => (game.wait(), enemy.x))).toEqual([4, 3, 3, 2, 2]);
    game.wait();
    expect(game.player.food).toBe(100 - 6 - taken);
    expect(game.move("east")).toBe(false);
  }
});

Deno.test("counts are exact, and nothing lands on the start, the exit or another object", () => {
  const [walls, pickUps] = [new Set(), new Set()];
  for (let seed = 0; seed < 40; seed++) {
    const game = createGame({ rules: "scavenger", seed });
    for (const [depth, enemies] of [[1, 0], [2, 1], [3, 1], [4, 2], [7, 2], [8, 3], [1024, 10]]) {
      game.enter(game.levelAt(depth));
      walls.add(game.entities("breakable wall").length);
      pickUps.add(game.entities("item").length);
      expect(game.entities("enemy")).toHaveLength(enemies);
      const cells = [...game.entities().map(({ x, y }) => `${x},${y}`), "8,1"];
      expect(new Set(cells).size).toBe(cells.length);
    }
  }
  expect([[...walls].sort(), [...pickUps].sort()]).toEqual([[5, 6, 7, 8, 9], [1, 2, 3, 4, 5]]);
});

Deno.test("a board can be filled to the last cell, and no further", () => {
  const filled = (walls) =>
    createGame({
      rules: "scavenger",
      settings: { minWalls: walls, maxWalls: walls, maxPickUps: 1 },
    });
  expect(filled(61).entities()).toHaveLength(63);
  expect(() => filled(62)).toThrow("too small");
});

Deno.test("the bot gets further than its first food could take it", () => {
  // A level is at least 14 steps, so 100 food alone ends on level 8.
  const game = createGame({ rules: "scavenger" });
  expect(game.until(() => game.over, 5000, botFor(game))).toBe(true);
  expect(game.level.depth).toBeGreaterThan(8);
});

Deno.test("the bot never paces: it enters no cell over four times between two things done", () => {
  // On these seeds an enemy mirrors a bot that looks one step ahead.
  for (const seed of [31, 57, 98, 118]) {
    const game = createGame({ rules: "scavenger", seed }), visits = new Map();
    game.on("move", ({ entity: { x, y, template } }) => {
      if (template === "player") visits.set(`${x},${y}`, (visits.get(`${x},${y}`) ?? 0) + 1);
    });
    for (const done of ["eat", "level"]) game.on(done, () => visits.clear());
    const paces = () => Math.max(...visits.values()) > 4;
    expect(game.until(() => paces() || game.level.depth > 16, 2000, botFor(game))).toBe(true);
    expect(paces()).toBe(false);
  }
});
