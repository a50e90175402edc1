import {
  botFor,
  createGame,
  DijkstraMap,
  display,
  expect,
  extendRules,
  health,
  hurt,
  kill,
} from "gridbench";
import { caveWith, corridor, heard } from "../../support/games.ts";

const names = (entities) => entities.map((entity) => entity.name);

Deno.test("the world is 6 connected levels of 100×48, with 15 monsters and 15 items each", () => {
  const game = createGame({ seed: 3 });
  for (let depth = 1; depth <= 6; depth++) {
    const level = game.levelAt(depth), { width, height, creatures, items, walkable } = level;
    expect([width, height, creatures.size, items.length]).toEqual([
      100,
      48,
      depth > 1 ? 15 : 16,
      15,
    ]);
    expect([!!level.findTile("stairs up"), !!level.findTile("stairs down")]).toEqual([
      depth > 1,
      depth < 6,
    ]);
    const { costs } = new DijkstraMap(walkable, [level.start]);
    expect(costs.every((cost, cell) => cost < Infinity === (walkable.cells[cell] === 1))).toBe(
      true,
    );
    expect(names(items)).not.toContain("corpse");
  }
  expect(game.levelAt(7)).toBeUndefined();
});

Deno.test("the 80×24 view follows the player, and remembered cells are dim", () => {
  const { width, height } = createGame().screen();
  expect([width, height]).toEqual([80, 24]);
  const game = corridor(`@%${".".repeat(150)}`), lit = game.screen().get(1, 0).fg;
  expect(game.screen().toText().split("\n")[1].trimEnd()).toBe("#@%.....");
  game.travelTo({ x: 20, y: 1 });
  expect(game.screen().get(1, 0).glyph).toBe("#");
  expect(game.screen().get(1, 0).fg).toBeLessThan(lit);
  game.travelTo({ x: 90, y: 1 });
  expect(game.screen().get(40, 1).glyph).toBe("@");
});

Deno.test("the templates hold the rules' numbers", () => {
  const game = caveWith({}), { player } = game;
  expect([
    player.hp,
    player.get("battle"),
    player.get("sight").radius,
    player.get("inventory").slots,
  ])
    .toMatchObject([40, { attack: 10, defence: 0 }, 6, 22]);
  expect([player.fullness, player.get("foodConsumer").maxFullness]).toEqual([500, 1000]);
  const fighters = ["fungus", "bat", "newt"].map((name) => game.create(name));
  expect(
    fighters.map((one) => [one.get(display).glyph, one.get(health).hp, one.find("battle")?.attack]),
  )
    .toEqual([["F", 10, undefined], ["B", 5, 4], [":", 3, 2]]);
});

Deno.test("a move walks, digs a wall, and is refused at the edge", () => {
  const game = corridor("@#.");
  expect([game.move("east"), game.player.x, game.level.tileAt(2, 1).name]).toEqual([
    true,
    1,
    "floor",
  ]);
  expect([game.move("east"), game.player.x]).toEqual([true, 2]);
  expect([game.move("north"), game.turn, game.player.fullness]).toEqual([false, 2, 498]);
  expect(game.messages).toEqual(["The rock here is too hard to dig."]);
  expect(createGame({ map: "@" }).move("west")).toBe(false);
  expect(() => game.move("northeast")).toThrow("direction");
});

Deno.test("stairs lead down and up again, and are refused when the far end is occupied", () => {
  const game = createGame({ settings: { monsters: 0 } }), levels = heard(game, "level");
  expect(game.descend()).toBe(false);
  game.travelTo("stairs down");
  const { x, y } = game.player,
    below = game.levelAt(2),
    blocker = game.create("fungus"),
    { turn } = game;
  below.place(blocker, below.start.x, below.start.y);
  expect([game.descend(), game.turn, game.messages.at(-1)]).toEqual([
    false,
    turn,
    "Something blocks the stairs.",
  ]);
  below.remove(blocker);
  expect([game.descend(), game.ascend(), game.player.x, game.player.y]).toEqual([true, true, x, y]);
  expect(levels).toEqual([{ depth: 2 }, { depth: 1 }]);
});

Deno.test("damage is 1 + floor(random × max(0, attack − defence))", () => {
  for (const [defence, most] of [[0, 10], [7, 3], [9, 1], [10, 1], [50, 1]]) {
    const templates = { fungus: { maxHp: 1e6, spreadsLeft: 0, battle: { defence } } };
    const game = corridor("@F", { templates }), blows = heard(game, "attack");
    for (let blow = 0; blow < 200; blow++) game.move("east");
    const damages = blows.map(({ damage }) => damage);
    expect([Math.min(...damages), Math.max(...damages), game.player.x]).toEqual([1, most, 1]);
    expect(game.nearest("fungus").get(health).hp).toBe(
      damages.reduce((hp, lost) => hp - lost, 1e6),
    );
  }
});

Deno.test("the combat resolver is replaceable, and 0 is a miss", () => {
  const rolls = [0, 7],
    game = corridor("@F", { rules: extendRules("cave", { damage: () => rolls.shift() }) });
  game.move("east");
  game.move("east");
  expect(game.messages).toEqual(["You miss the fungus.", "You hit the fungus for 7."]);
  expect(game.nearest("fungus").get(health).hp).toBe(3);
});

Deno.test("a fungus spreads on 2% of turns, to a free neighbour, 5 times at most", () => {
  const game = corridor("@#F.", { player: { depletion: 0 } }), [parent] = game.entities("fungus");
  const weed = () => {
    const child = game.level.creatureAt(4, 1);
    if (child) game.level.remove(child);
    return child ? 1 : 0;
  };
  const spreadsIn = (turns) =>
    Array.from({ length: turns }, () => (game.wait(), weed())).reduce((a, b) => a + b);
  expect(spreadsIn(2000)).toBe(5);
  parent.get("spreader").spreadsLeft = Infinity;
  // 200 expected, with a standard deviation of 14.
  expect(Math.abs(spreadsIn(10_000) - 200)).toBeLessThan(50);
});

Deno.test("bats and newts wander, and attack only the player", () => {
  const game = corridor("@.B:B:.", { player: { maxHp: 1e4 } });
  const [blows, moves] = [heard(game, "attack"), heard(game, "move")];
  game.wait(300);
  expect(new Set(moves.map(({ entity }) => entity)).size).toBe(4);
  expect(new Set(names(blows.map(({ target }) => target)))).toEqual(new Set(["player"]));
  expect(Math.max(...blows.map(({ damage }) => damage))).toBe(4);
});

Deno.test("the player starves once, on the turn that fullness reaches 0", () => {
  const game = caveWith({}), deaths = heard(game, "death"), changes = heard(game, "hunger");
  game.wait(499);
  expect([game.player.fullness, game.over]).toEqual([1, false]);
  game.wait(50);
  kill(game, game.player, "again");
  expect([game.turn, game.player.causeOfDeath, deaths.length]).toEqual([500, "starvation", 1]);
  expect([game.move("east"), game.messages]).toEqual([false, ["You die of starvation."]]);
  expect(changes.map(({ to }) => to)).toEqual(["Hungry", "Starving"]);
});

Deno.test("eating up to the maximum is safe, and past it chokes", () => {
  for (const [fullness, cause] of [[950, undefined], [951, "choking"]]) {
    const game = caveWith({ fullness, carrying: ["apple"] });
    game.eat("apple");
    expect([game.player.causeOfDeath, game.player.fullness]).toEqual([cause, cause ? 1001 : 999]);
  }
});

Deno.test("hunger changes at 5%, 25%, 75% and 95%", () => {
  const expected = {
    "Starving": [1, 50],
    "Hungry": [51, 250],
    "Not Hungry": [251, 749],
    "Full": [750, 949],
    "Oversatiated": [950, 1000],
  };
  for (const [hunger, bounds] of Object.entries(expected)) {
    for (const fullness of bounds) expect(caveWith({ fullness }).player.hunger).toBe(hunger);
  }
});

Deno.test("an apple gives 50, a corpse 75, a melon 35 four times, and a rock nothing", () => {
  const game = caveWith({ carrying: ["apple", "corpse", "melon", "rock"] }),
    meals = heard(game, "eat");
  for (const name of ["apple", "corpse", "melon"]) game.eat(name);
  expect(names(game.player.inventory)).toEqual(["partly eaten melon", "rock"]);
  for (const name of ["melon", "partly eaten melon", "melon"]) game.eat(name);
  expect([game.eat("melon"), game.eat("rock"), names(game.player.inventory)]).toEqual([
    false,
    false,
    ["rock"],
  ]);
  expect(meals.map(({ nutrition }) => nutrition)).toEqual([50, 75, 35, 35, 35, 35]);
  expect(game.player.fullness).toBe(500 + 50 + 75 + 140 - 6);
});

Deno.test("the pack takes 22 items, and a dropped one lies underfoot", () => {
  const game = corridor("@%", { player: { carrying: new Array(22).fill("rock") } });
  expect([game.pickUp(), game.move("east"), game.pickUp()]).toEqual([false, true, false]);
  expect(game.messages).toEqual(["There is nothing here.", "Your pack is full."]);
  expect([game.drop("rock"), game.pickUp("apple"), game.player.inventory.length]).toEqual([
    true,
    true,
    22,
  ]);
  expect(names(game.level.itemsAt(2, 1))).toEqual(["rock"]);
});

Deno.test("a corpse drops at its rate, on death by damage alone, named and coloured", () => {
  const corpsesOf = (dropRate, die) => {
    const game = caveWith({});
    for (let bat = 0; bat < 200; bat++) {
      die(game, game.spawn("bat", { x: 3, y: 1 }, { dropRate, colour: "red" }));
    }
    return game.level.itemsAt(3, 1);
  };
  const wound = (game, bat) => hurt(game, bat, 5, "a trap");
  const always = corpsesOf(1, wound);
  expect([always.length, always[0].name, always[0].get(display).colour]).toEqual([
    200,
    "bat corpse",
    "red",
  ]);
  expect(corpsesOf(0, wound)).toHaveLength(0);
  expect(Math.abs(corpsesOf(0.5, wound).length - 100)).toBeLessThan(25);
  expect(corpsesOf(1, (game, bat) => kill(game, bat, "old age"))).toHaveLength(0);
});

Deno.test("a death by attack names the attacker", () => {
  const game = corridor("@B", { player: { hp: 1 } });
  game.wait(100);
  expect([game.player.causeOfDeath, game.player.hp]).toEqual(["bat", 0]);
  expect(game.messages.at(-1)).toBe("You are killed by the bat.");
});

Deno.test("things describe themselves with a, an or the", () => {
  const game = caveWith({}), named = (name) => game.create("rock", { name });
  expect(["apple", "rock", "unicorn", "hourglass", "urn"].map((name) => named(name).describe()))
    .toEqual(["an apple", "a rock", "a unicorn", "an hourglass", "an urn"]);
  expect([named("egg").describe("a", true), named("egg").describe("the", true)]).toEqual([
    "An egg",
    "The egg",
  ]);
});

Deno.test("arrows, hjkl and the other keys act, and the input component rebinds them", () => {
  const game = corridor("@.", { player: { keys: { w: { type: "wait" }, h: null } } }),
    tried = heard(game, "action");
  for (const key of "ArrowUp ArrowRight ArrowDown ArrowLeft k l j . , < > w h ?".split(" ")) {
    game.press(key);
  }
  expect(tried.map(({ action }) => action.direction ?? action.type).join(" "))
    .toBe("north east south west north east south wait pickUp ascend descend wait");
});

Deno.test("a 0 in a template is a value", () => {
  const game = caveWith({ depletion: 0, radius: 0, attack: 0, carrying: ["apple"] }, {
    templates: { apple: { nutrition: 0 } },
  });
  game.eat("apple");
  expect([game.player.fullness, game.sees(2, 1), game.player.get("battle").attack]).toEqual([
    500,
    false,
    0,
  ]);
  expect(createGame({ settings: { monsters: 0, items: 0 } }).entities()).toHaveLength(1);
});

Deno.test("a map holds what its legend says, and only that", () => {
  const game = corridor("@<>%m*FB: ─█?~?x", { legend: { x: "apple" } }), { level } = game;
  expect(names(game.entities())).toEqual([
    "fungus",
    "bat",
    "newt",
    "player",
    "apple",
    "melon",
    "rock",
    "apple",
  ]);
  expect([2, 3, 10, 11, 12, 13].map((x) => level.tileAt(x, 1).name))
    .toEqual(["stairs up", "stairs down", "floor", "wall", "wall", "floor"]);
  expect(game.screen({ whole: true }).toText().split("\n")[1]).toBe("#@<>%%*FB:.─█?~?%#");
  expect(game.warnings).toEqual(["The map's ? ~ count as floor; a legend gives them meaning."]);
  expect(game.levelAt(2)).toBeUndefined();
  expect(() => corridor("..")).toThrow("no player");
  expect(() => corridor("@@")).toThrow("players at (1, 1) and (2, 1)");
  expect(() => corridor("@x", { legend: { x: "aple" } })).toThrow('Did you mean "apple"');
});

Deno.test("the bot eats and goes deeper, and is not stuck by stairs that lead nowhere", () => {
  const game = createGame({ seed: 2 }), meals = heard(game, "eat");
  expect(game.until(() => game.level.depth === 2 && meals.length > 0, 2000, botFor(game))).toBe(
    true,
  );
  const stuck = corridor("@>");
  expect(stuck.until(() => stuck.over, 1100, botFor(stuck))).toBe(true);
});
