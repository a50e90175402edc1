import { createGame, expect, extendRules, loadGame, parseGameJson } from "gridbench";
import { keyName } from "../../../core/ui/key_names.ts";

const ROOM = "#####\n#.@.#\n#####";

Deno.test("a key has one name, whether a terminal or a browser reports it", () => {
  const names = [
    "ArrowUp",
    "up",
    "PageDown",
    "Enter",
    "F1",
    "K",
    "+",
    "Space",
    "Shift+ArrowLeft",
    "Ctrl++",
  ];
  expect(names.map(keyName))
    .toEqual(["up", "up", "pagedown", "enter", "f1", "K", "+", " ", "shift+left", "ctrl++"]);
});

Deno.test("press takes both names, for the usual keys and for a player's own", () => {
  const keys = { PageUp: { type: "move", direction: "west" } };
  const game = createGame({ map: ROOM, player: { input: { keys } } });
  const places = ["right", "ArrowLeft", "pageup", "ArrowRight"].map((key) =>
    game.press(key) && game.player.x
  );
  expect(places).toEqual([3, 2, 1, 2]);
});

Deno.test("keys are no part of a game's state, and help is no part of an action", () => {
  const rules = extendRules("cave", { keys: { z: { type: "wait", help: "doze" } } });
  const [own, plain] = [createGame({ rules }), createGame()];
  own.press("z");
  plain.wait();
  expect([own.hash(), own.recording().actions]).toEqual([plain.hash(), [{ type: "wait" }]]);
});

Deno.test("a game.json's keys come back with its save", async () => {
  const rules = await parseGameJson('{ "keys": { "z": { "type": "wait" } } }');
  expect(loadGame(createGame({ rules }).save()).press("z")).toBe(true);
});

Deno.test("a mistake in keys, asks or screen is refused when a game.json is read", async () => {
  const move = (direction) => ({ type: "move", direction });
  const mistakes = [
    [
      { templates: { player: { keys: { w: move("nort") } } } },
      /keys\["w"]: Cannot find the direction "nort"\nDid you mean "north"/,
    ],
    [{ keys: { y: move("northwest") } }, /keys\["y"]: Cannot step northwest/],
    [{ keys: { z: { type: "zap" } } }, /keys\["z"]: Cannot find the action "zap"/],
    [{ keys: { pgup: move("north") } }, /Cannot find the key "pgup"/],
    [{ keys: { z: "wait" } }, /Cannot use "wait" as a key's meaning/],
    [{ keys: { G: { command: "travel", to: "stairs" } } }, /Cannot find the tile "stairs"/],
    [{ keys: { G: { command: "explor" } } }, /Did you mean "explore"/],
    [{ asks: { eet: [] } }, /asks: Cannot find the action "eet"/],
    [{ asks: { eat: { for: "item" } } }, /asks.eat: .* expected a list/],
    [{ asks: { eat: [{ for: "thing" }] } }, /kind of question "thing"/],
    [{ asks: { eat: [{ for: "item", with: "edibel" }] } }, /Did you mean "edible"/],
    [{ asks: { eat: [{ for: "target", range: "edible.reach" }] } }, /field of edible "reach"/],
    [{ asks: { eat: [{ for: "target", range: -1 }] } }, /Cannot use -1 as range/],
    [{ asks: { eat: [{ for: "choice", choices: [1] }] } }, /Cannot use 1 as a choice/],
    [{ screen: { help: "[[f:nope]]" } }, /screen: .*nope/],
  ] as const;
  for (const [definition, message] of mistakes) {
    await expect(parseGameJson(JSON.stringify(definition))).rejects.toThrow(message);
  }
});
