import {
  createGame,
  defineComponent,
  expect,
  extendRules,
  InputError,
  loadGame,
  loadRules,
  parseGameJson,
  Rng,
  verifyRecording,
} from "gridbench";
import { scratchFolder } from "../../support/cli.ts";
import { mutations, throughJson } from "../../support/games.ts";

const TOWN = {
  version: 1,
  name: "Café",
  rules: "cave",
  settings: { monsters: 0, items: 2, width: 20, height: 14 },
  tiles: { pond: { glyph: "~", colour: "blue", walkable: false } },
  templates: {
    apple: { nutrition: 30 },
    baker: { kind: "creature", glyph: "b", random: false, interaction: { gives: "apple" } },
  },
  legend: { "~": "pond", "b": "baker" },
  levels: [
    { name: "town", map: ["######", "#b@>~#", "######"] },
    { settings: { generator: "rooms", width: 30 } },
    { map: ["####", "#<$#", "####"], legend: { $: "melon" } },
  ],
};

const parse = (changes) => parseGameJson(JSON.stringify({ ...TOWN, ...changes }));

Deno.test("a game.json has hand-made levels beside generated ones, and its files need no rules", async () => {
  const game = createGame({ rules: await parse({}) });
  game.move("west");
  game.eat("apple");
  expect(game.player.fullness).toBe(528);
  expect([game.move("east"), game.move("east"), game.descend()]).toEqual([true, false, true]);
  expect([game.level.width, game.level.items.length]).toEqual([30, 2]);
  game.travelTo("stairs down");
  game.descend();
  expect([game.player.x, game.nearest("melon").x, game.levelAt(4)]).toEqual([1, 2, undefined]);
  expect(verifyRecording(throughJson(game))).toEqual({ turns: game.turn });
  expect(loadGame(game.save()).hash()).toBe(game.hash());
});

Deno.test("a game.json can change scavenger, or build on a script's rules", async () => {
  const rules = await parseGameJson('{ "rules": "scavenger", "levels": [{ "map": "@>" }] }');
  const game = createGame({ rules });
  game.move("east");
  expect([game.level.depth, game.level.width]).toEqual([2, 10]);
  const luck = defineComponent({ name: "luck", defaults: { stars: 0 } });
  const base = extendRules("cave", { components: [luck] });
  const lucky = await parseGameJson('{"templates":{"player":{"luck":{"stars":3}}}}', { base });
  expect(createGame({ rules: lucky }).player.get(luck).stars).toBe(3);
});

Deno.test("an error names the file, the path and what was expected", async () => {
  const templates = (changes) => ({ templates: { ...TOWN.templates, ...changes } });
  const second = (level) => ({ levels: [TOWN.levels[0], level] });
  const mistakes = [
    [{ Levels: [] }, 'Cannot find the key "Levels"\nDid you mean "levels"?'],
    [{ version: 2 }, "version: Cannot use 2: expected 1"],
    [{ rules: "caves" }, 'rules: Cannot find the rule set "caves"'],
    [{ legend: [] }, "legend: Cannot use a list: expected an object"],
    [{ legend: { x: "bakr" } }, 'legend["x"]: Cannot find the tile or template "bakr"'],
    [
      { tiles: { pond: { walkable: "no" } } },
      'tiles.pond.walkable: Cannot use "no": expected true',
    ],
    [{ settings: { width: "9" } }, 'settings: Cannot use "9" as width: expected a number'],
    [
      templates({ apple: { nutrition: "5" } }),
      'templates.apple: Cannot use "5" as edible.nutrition: expected a number',
    ],
    [
      templates({ player: { carrying: ["pear"] } }),
      'templates.player: Cannot find the template "pear"',
    ],
    [templates({ bat: { corpse: "bones" } }), 'templates.bat: Cannot find the template "bones"'],
    [second({ map: 7 }), "levels[1].map: Cannot use 7: expected a list of rows"],
    [second({ mpa: [] }), 'levels[1]: Cannot find the key "mpa"'],
    [second({ map: ["..."] }), "levels[1]: Cannot start on this map"],
    [second({ settings: { width: 1e5 } }), "levels[1]: Cannot use 100000 as a width"],
  ];
  for (const [changes, message] of mistakes) {
    await expect(parse(changes)).rejects.toThrow(`game.json: ${message}`);
  }
  await expect(parseGameJson('{\n"name": "a",\n}')).rejects.toThrow(/line 3[^]*trailing commas/);
});

Deno.test("a game.json reads alike with a BOM, in UTF-16 and with CRLF", async () => {
  const text = JSON.stringify(TOWN, null, 2).replaceAll("\n", "\r\n");
  const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (one) => one.charCodeAt(0)).buffer);
  const files = {
    "bom.json": `\ufeff${text}`,
    "le.json": utf16(`\ufeff${text}`),
    "be.json": utf16(`\ufeff${text}`).map((_, at, bytes) => bytes[at ^ 1]),
    "unmarked.json": utf16(text),
  };
  const latin1 = Uint8Array.from(text, (one) => one.charCodeAt(0));
  const folder = scratchFolder({ ...files, "latin1.json": latin1, "bad.json": '{ "name": 1 }' });
  const expected = ["Café", createGame({ rules: await parse({}) }).hash()];
  for (const name of Object.keys(files)) {
    const rules = await loadRules(`${folder}/${name}`);
    expect([rules.name, createGame({ rules }).hash()]).toEqual(expected);
  }
  await expect(loadRules(`${folder}/latin1.json`)).rejects.toThrow("Save it again as UTF-8");
  await expect(loadRules(`${folder}/bad.json`)).rejects.toThrow("bad.json: name: Cannot use 1");
});

Deno.test("an altered game.json gives rules or our own error", async () => {
  const outcomes = new Set();
  for (const text of mutations(JSON.stringify(TOWN), 500, new Rng(1))) {
    try {
      createGame({ rules: await parseGameJson(text) }).screen({ whole: true });
      outcomes.add("read");
    } catch (error) {
      outcomes.add(error instanceof InputError ? "refused" : `${error.stack}\n${text}`);
    }
  }
  expect([...outcomes].sort()).toEqual(["read", "refused"]);
});
