import {
  botFor,
  createGame,
  dungeon,
  expect,
  findPath,
  loadGame,
  verifyRecording,
  walkingCosts,
} from "gridbench";

Deno.test("the dungeon has no component of its own", () => {
  expect(dungeon.components).toBeUndefined();
});

Deno.test("the way down, and to the dragon, never needs a key, under each generator", () => {
  for (let seed = 1; seed <= 12; seed++) {
    const generator = ["rooms", "rooms", "maze", "cave"][seed % 4];
    const game = createGame({ rules: "dungeon", seed, settings: { generator } });
    for (let depth = 1; depth <= 5; depth++) {
      game.enter(game.levelAt(depth));
      const [end] = depth < 5 ? [game.level.findTile("stairs down")] : game.entities("dragon");
      expect(findPath(walkingCosts(game, game.player), game.player, end)).toBeDefined();
      expect(game.entities("enemy")).toHaveLength(8 + depth - 1 + (depth === 5 ? 1 : 0));
    }
    expect(game.levelAt(6)).toBeUndefined();
  }
});

Deno.test("the bot wins some games and loses others, and each replays and loads", () => {
  const endings = new Set();
  for (let seed = 1; seed <= 12 && endings.size < 2; seed++) {
    const game = createGame({ rules: "dungeon", seed }), bot = botFor(game);
    game.until(() => game.level.depth === 3, 5000, bot);
    const loaded = loadGame(game.save());
    for (const one of [game, loaded]) expect(one.until(() => one.over, 5000, bot)).toBe(true);
    expect([loaded.hash(), loaded.screen().toText()]).toEqual([
      game.hash(),
      game.screen().toText(),
    ]);
    expect(verifyRecording(game.recording())).toEqual({ turns: game.turn });
    endings.add(game.ending ?? "death");
  }
  expect(endings).toEqual(new Set(["victory", "death"]));
});

Deno.test("a mistake in the settings shows on the first level", () => {
  const start = (settings) => () => createGame({ rules: "dungeon", settings });
  expect(start({ finale: ["dragn"] })).toThrow('Did you mean "dragon"?');
  expect(start({ prefabs: [["#Q#"]] })).toThrow('"Q" as a prefab\'s glyph');
  expect(start({ prefabs: ["###"] })).toThrow("give a list of rows");
  expect(start({ width: 5, height: 5 })).toThrow("Cannot fill level 1");
});
