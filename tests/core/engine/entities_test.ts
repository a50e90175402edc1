import {
  battle,
  cave,
  createGame,
  defineComponent,
  defineEvent,
  defineRules,
  expect,
  extendRules,
  generateRooms,
  health,
  hurt,
  Level,
  messages,
  tell,
} from "gridbench";
import { caveWith, corridor, heard, playRandomly, smallCave } from "../../support/games.ts";

const mana = defineComponent({
  name: "mana",
  groups: ["magic"],
  defaults: { mana: 3, spells: [], ownerName: "" },
  setup: (state, _given, owner) => state.ownerName = owner.name,
  endTurn: (_owner, state) => state.mana++,
});

Deno.test("a component is attached, found by itself, its name or its group, and detached", () => {
  const game = caveWith({}), { player } = game;
  expect(player.attach(mana, { mana: 0 })).toEqual({ mana: 0, spells: [], ownerName: "player" });
  expect([mana, "mana", "magic", "actor"].map((wanted) => player.has(wanted))).toEqual([
    true,
    true,
    true,
    false,
  ]);
  game.wait(2);
  expect([player.get(mana).mana, player.game]).toEqual([2, game]);
  player.detach(mana);
  expect(player.find(mana)).toBeUndefined();
  expect(() => player.get(mana)).toThrow('Cannot get "mana" of the player');
});

Deno.test("items have components too, which end turns on the floor and in a pack", () => {
  const rules = extendRules("cave", { components: [mana], templates: { rock: { mana: {} } } });
  const game = corridor("@*", { rules, player: { carrying: ["rock"] } });
  const [lying, carried] = [game.nearest("rock"), game.player.inventory[0]];
  lying.get(mana).spells.push("light");
  game.wait(4);
  expect([lying.get(mana), carried.get(mana)]).toMatchObject([{ mana: 7 }, { mana: 7 }]);
  expect([carried.get(mana).spells, mana.defaults.spells]).toEqual([[], []]);
});

Deno.test("state that a save could not hold is refused when it is set", () => {
  const state = caveWith({}).player.attach(mana), loop = [];
  loop.push(loop);
  expect(() => state.mana = NaN).toThrow("Cannot keep NaN in the player's mana.mana");
  expect(() => state.spells.push(new Map())).toThrow("an instance of Map");
  expect(() => state.spells = [() => 1]).toThrow("a function");
  expect(() => state.spells = loop).toThrow("holds itself");
  expect(() => state.spells = [caveWith({}).player]).toThrow("another game's");
  expect(() => state.manna = 1).toThrow('Did you mean "mana"');
});

Deno.test("templates are defined, varied, overridden and drawn at random", () => {
  const game = caveWith({});
  game.templates.define("pear", { extends: "apple", nutrition: 60 });
  game.templates.define("relic", { kind: "item", glyph: "&", random: false });
  expect(game.create("pear", { bites: 2 }).get("edible")).toEqual({ nutrition: 60, bites: 2 });
  expect(game.create("pear", { edible: null }).has("edible")).toBe(false);
  const drawn = new Set(Array.from({ length: 100 }, () => game.createRandom("item").name));
  expect([...drawn].sort()).toEqual(["apple", "melon", "pear", "rock"]);
  expect(caveWith({}).templates.has("pear")).toBe(false);
});

Deno.test("a wrong name suggests the nearest, and a wrong value says what was expected", () => {
  const game = caveWith({});
  const mistakes = [
    [() => game.create("aple"), 'Did you mean "apple"?'],
    [() => game.entities("bats"), 'Did you mean "bat"?'],
    [() => game.on("trun", () => {}), 'Did you mean "turn"?'],
    [() => game.act({ type: "pickup" }), 'Did you mean "pickUp"?'],
    [() => createGame({ rules: "scavanger" }), 'Did you mean "scavenger"?'],
    [() => createGame({ sede: 1 }), 'Did you mean "seed"?'],
    [() => createGame({ settings: { monster: 1 } }), 'Did you mean "monsters"?'],
    [() => createGame({ templates: { aple: { nutrition: 1 } } }), 'Did you mean "apple"?'],
    [() => caveWith({ fulness: 1 }), 'Did you mean "fullness"?'],
    [() => caveWith({ battle: { defense: 1 } }), 'Did you mean "defence"?'],
    [() => caveWith({ fullness: "1" }), "expected a number"],
    [() => caveWith({ fullness: NaN }), "NaN"],
    [() => caveWith({ colour: "gren" }), 'Did you mean "green"?'],
    [() => caveWith({ nutrition: 1 }), "Write edible: { nutrition"],
    [
      () => caveWith({ carrying: ["player"] }, { templates: { player: { carrying: ["player"] } } }),
      "holds itself",
    ],
    [() => game.create("bat", { dropRate: 100 }), "from 0 to 1"],
    [() => createGame({ seed: NaN }), "whole number"],
    [() => createGame({ settings: { width: 5, height: 5 } }), "floor cells and needs 32"],
    [() => game.wait(-1), "0 or more"],
    [() => game.spawn("bat", { x: 0, y: 0 }), "the wall is there"],
    [() => game.spawn("bat", game.player), "the player is there"],
    [() => game.spawn("bat", 2, 1), "give { x, y }"],
  ];
  for (const [mistake, message] of mistakes) expect(mistake).toThrow(message);
});

Deno.test("events come in order, to those still subscribed, and may be one's own", () => {
  const game = corridor("@."), order = [], quake = defineEvent("quake");
  game.on("action", () => order.push(`action at ${game.player.x}`));
  const stop = game.on("move", ({ fromX }) => order.push(`move from ${fromX}`));
  game.on("turn", ({ turn }) => game.emit(quake, { strength: turn }));
  game.on(quake, ({ strength }) => order.push(`quake ${strength}`));
  game.move("east");
  stop();
  game.move("west");
  expect(order).toEqual(["action at 1", "move from 1", "quake 1", "action at 2", "quake 2"]);
});

Deno.test("faster actors go first and more often, also after a change of speed", () => {
  const goes = [],
    actor = defineComponent({ name: "talker", defaults: {}, act: ({ name }) => goes.push(name) });
  const game = corridor("@...");
  const [slow] = [["s", 50], ["n", 100], ["f", 200]].map(([name, speed]) => {
    const creature = game.spawn("bat", undefined, { name, speed, wanderer: null });
    creature.attach(actor);
    return creature;
  });
  const turn = () => (game.wait(), goes.splice(0).join(""));
  expect([turn(), turn()]).toEqual(["ffn", "ffns"]);
  slow.get(battle).speed = 300;
  expect(turn()).toBe("sssffn");
  game.player.get(battle).speed = 200;
  expect([turn(), turn()]).toEqual(["sf", "ssfn"]);
});

Deno.test("experience rises along a replaceable curve", () => {
  const afterKill = (rules) => {
    const game = corridor("@F", {
      rules,
      player: { experience: {} },
      templates: { fungus: { maxHp: 40 } },
    });
    const rises = heard(game, "levelUp");
    hurt(game, game.nearest("fungus"), 40, "a blow", game.player);
    return [rises.map(({ level }) => level), game.player.maxHp, game.player.get(battle).attack];
  };
  expect(afterKill("cave")).toEqual([[2, 3], 50, 12]);
  expect(afterKill(extendRules("cave", { pointsForLevel: (level) => 20 * level }))).toEqual([
    [2],
    45,
    11,
  ]);
});

Deno.test("a bump talks, gives once or opens, and an effect fires on entering", () => {
  const templates = {
    door: { kind: "creature", interaction: { vanishes: true } },
    trap: { kind: "item", effect: { healing: -7, once: false } },
    baker: { kind: "creature", interaction: { says: "Hello.", gives: "apple" } },
  };
  const game = corridor("@+^b", { templates, legend: { "+": "door", "^": "trap", "b": "baker" } });
  for (let step = 0; step < 5; step++) game.move("east");
  expect(game.messages).toEqual(["Hello.", "The baker gives you an apple.", "Hello."]);
  expect([
    game.player.x,
    game.player.hp,
    game.player.inventory.length,
    game.entities("trap").length,
  ]).toEqual([3, 33, 1, 1]);
});

Deno.test("the messages component keeps the newest", () => {
  const game = caveWith({ kept: 2 }), bat = game.create("bat", { messages: { kept: 1 } });
  for (const text of "abc") for (const entity of [game.player, bat]) tell(game, entity, text);
  expect([game.messages, [...bat.get(messages).inbox]]).toEqual([["b", "c"], ["c"]]);
});

Deno.test("rules written from nothing have their own generator, action, system and ending", () => {
  const rules = defineRules({
    name: "count",
    tiles: cave.tiles,
    templates: { player: { kind: "creature", glyph: "@", health: { maxHp: 3 } } },
    legend: {},
    actions: { bleed: (game, { amount }) => (hurt(game, game.player, amount, "a cut"), true) },
    systems: [(game) => game.on("turn", () => game.player.hp === 1 && game.end("victory"))],
    generate(game, depth, rng) {
      const level = new Level(depth, 30, 20, game.rules.tiles), plan = generateRooms(30, 20, rng);
      level.carve(plan);
      return { level, start: plan.rooms[0] };
    },
  });
  const game = createGame({ rules });
  game.act({ type: "bleed", amount: 2 });
  expect([game.over, game.ending, game.player.alive]).toEqual([true, "victory", true]);
  expect(game.clone().ending).toBe("victory");
  game.rewind(1);
  expect([game.over, game.player.get(health).hp]).toEqual([false, 3]);
});

Deno.test("the built-in rule sets import the public API alone", () => {
  for (const name of ["cave", "scavenger"]) {
    const folder = new URL(`../../../core/rules/${name}/`, import.meta.url);
    const sources = [...Deno.readDirSync(folder)].map((file) =>
      Deno.readTextFileSync(new URL(file.name, folder))
    );
    const outside = sources.flatMap((source) => source.match(/from "(?!\.\/).*"/g) ?? []);
    expect(new Set(outside)).toEqual(new Set(['from "../../api.ts"']));
    expect(sources.join()).not.toMatch(
      /\.(world|slots\b(?! \?\?| \})|slotOf|journal|turns|blueprint)\b/,
    );
  }
});

Deno.test("travelTo takes a shortest walk, goes round a creature, and stops beside one", () => {
  const map = "#######\n#@F..%#\n#.....#\n####.##\n##.#F##\n#######";
  const game = createGame({ map, templates: { fungus: { spreadsLeft: 0 } } });
  expect([game.travelTo("apple"), game.turn, game.messages]).toEqual([true, 6, []]);
  expect([game.travelTo("fungus"), game.turn]).toEqual([true, 8]);
  expect([game.travelTo({ x: 2, y: 4 }), game.travelTo("melon"), game.turn]).toEqual([
    false,
    false,
    8,
  ]);
  expect([game.travelTo({ x: 1, y: 1 }, 2), game.turn]).toEqual([false, 10]);
});

Deno.test("explore sees all floor, until stops in time, and queries find things", () => {
  const game = createGame({
    settings: { monsters: 0, width: 40, height: 30 },
    player: { depletion: 0 },
  });
  expect([game.explore(3), game.turn, game.explore()]).toEqual([false, 3, true]);
  expect(game.level.walkable.cells.every((open, cell) => open <= game.level.explored[cell])).toBe(
    true,
  );

  const row = corridor("%..@.%#%.B");
  expect([row.nearest("apple").x, row.visible("item").length, row.entities("actor").length])
    .toEqual([6, 2, 1]);
  expect([row.until(() => row.player.hunger === "Hungry", 249), row.turn]).toEqual([false, 249]);
  expect([row.until(() => row.player.hunger === "Hungry"), row.turn]).toEqual([true, 250]);
});

Deno.test("position indexes agree with the entities after any actions", () => {
  for (let seed = 0; seed < 16; seed++) {
    const game = playRandomly(
      seed % 4 ? smallCave(seed) : createGame({ rules: "scavenger", seed }),
      250,
      seed,
    );
    game.rewind(seed);
    for (const level of game.levels.values()) {
      const indexed = [];
      for (let cell = 0; cell < level.tiles.length; cell++) {
        const x = cell % level.width,
          y = Math.floor(cell / level.width),
          creature = level.creatureAt(x, y);
        if (level.isFree(x, y) !== (level.tileAt(x, y).walkable && !creature)) {
          indexed.push("wrongly free");
        }
        for (const one of [creature ?? [], level.itemsAt(x, y)].flat()) {
          indexed.push([one.id, level.depth, x, y]);
        }
      }
      const listed = [...level.creatures, ...level.items].map((
        { id, depth, x, y },
      ) => [id, depth, x, y]);
      expect(indexed.sort().join(" ")).toBe(listed.sort().join(" "));
    }
  }
});

Deno.test("walks open doors, and give up at someone who will not move", () => {
  const templates = {
    door: { kind: "creature", interaction: { vanishes: true } },
    guard: { kind: "creature", interaction: { says: "Halt." } },
  };
  const legend = { "+": "door", "g": "guard" };
  const game = corridor("@+....g....", { templates, legend, player: { radius: 1 } });
  expect([game.explore(), game.player.x, game.turn]).toEqual([true, 5, 5]);
  expect([game.travelTo({ x: 9, y: 1 }), game.travelTo("guard"), game.turn]).toEqual([
    false,
    true,
    6,
  ]);
});
