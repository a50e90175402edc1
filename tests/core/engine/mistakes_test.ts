import {
  createGame,
  DijkstraMap,
  expect,
  extendRules,
  fieldOfView,
  generateCave,
  generateRooms,
  loadGame,
  openGame,
  saveGame,
  saveRecording,
  Screen,
} from "gridbench";
import { scratchFolder } from "../../support/cli.ts";
import { caveWith, corridor } from "../../support/games.ts";

Deno.test("a script's ordinary mistakes are named, with the way out", () => {
  const game = corridor("@.."), { walkable } = game.level;
  const mistakes = [
    [() => game.until(true), "true as a condition: give a function"],
    [() => game.until(() => Promise.resolve(false)), "async condition"],
    [() => game.spawn("bat", { x: 2, y: 1, hp: 1 }), 'coordinate "hp"'],
    [() => caveWith({ sight: 3 }), "Its fields: radius."],
    [() => caveWith({ x: 1 }), "Known: name, glyph"],
    [() => corridor("@", { templates: { fungus: { chance: 2 } } }), "from 0 to 1, not 2"],
    [() => createGame({ rules: "scavenger", settings: { minWalls: 10 } }), "above maxWalls (9)"],
    [() => createGame({ rules: "game.json" }), 'loadRules("game.json")'],
    [() => extendRules("cave", { damage: 3 }), "3 as the rules' damage: give a function"],
    [() => extendRules("cave", { actions: { sing: true } }), 'the action "sing"'],
    [() => generateCave(20, 20, 5), "new Rng(seed)"],
    [() => generateRooms(20, 20), "new Rng(seed)"],
    [() => new DijkstraMap(walkable, game.player), "give a list"],
    [() => fieldOfView(walkable, game.player, 3), "as reveal"],
    [() => new Screen(1, 1).set(0, 0, "@"), "give { glyph, fg, bg }"],
    [() => loadGame("my.save.json"), "await openGame(path)"],
    [() => saveGame(game, "my.save.json"), "as the first argument"],
    [() => saveRecording("a.recording.json", game.recording()), "give the game itself"],
  ];
  for (const [mistake, message] of mistakes) expect(mistake).toThrow(message);
  expect(game.turn).toBe(0);
});

Deno.test("an item can be given as itself, and messages that were read do not change", () => {
  const game = caveWith({ carrying: ["apple", "rock"] }), before = game.messages;
  const [apple, rock] = game.player.inventory;
  expect([game.eat(apple), game.drop(rock), game.pickUp(rock)]).toEqual([true, true, true]);
  expect(game.player.fullness).toBe(500 + 50 - 3);
  expect([before.length, game.messages.length]).toEqual([0, 3]);
});

Deno.test("a game is saved to a file URL as it is opened from one", async () => {
  const url = new URL(`file://${scratchFolder({})}/a%20b.json`), game = corridor("@");
  saveGame(url, game);
  expect((await openGame(url)).hash()).toBe(game.hash());
});
