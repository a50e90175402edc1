import {
  createGame,
  expect,
  InputError,
  loadGame,
  loadRules,
  openGame,
  openRecording,
  parseRecording,
  Rng,
  saveGame,
  saveRecording,
  verifyRecording,
} from "gridbench";
import { scratchFolder } from "../../../support/cli.ts";
import { corridor, mutations, playRandomly, smallCave } from "../../../support/games.ts";

const fixture = (name) => new URL(`../../../fixtures/formats/${name}`, import.meta.url);

function shortGame() {
  const game = corridor("@%.B");
  game.on("move", () => game.player.get("health").hp--);
  game.spawn("melon");
  return playRandomly(game, 6, 1);
}

// Both fixtures hold one game: on "@%.m>", east, pick up, eat, a rock spawned, and two waits.
Deno.test("a version 1 save opens, rewinds and plays on", async () => {
  const game = await openGame(fixture("save_v1.json"));
  expect([game.turn, game.player.fullness]).toEqual([5, 500 + 30 - 5]);
  expect(game.screen().toText()).toBe("#######\n#.@*%>#\n#######\n");
  game.rewind(3);
  expect([game.eat("apple"), game.player.fullness]).toEqual([true, 500 + 30 - 3]);
});

Deno.test("a version 1 recording opens and verifies", async () => {
  expect(verifyRecording(await openRecording(fixture("recording_v1.json")))).toEqual({ turns: 5 });
});

Deno.test("a version 1 game.json opens and plays", async () => {
  const game = createGame({ rules: await loadRules(fixture("game_v1.json")) });
  expect([game.move("west"), game.move("east")]).toEqual([false, true]);
  game.pickUp();
  game.eat("pear");
  expect(game.player.fullness).toBe(500 + 70 - 3);
  game.move("east");
  game.descend();
  expect([game.level.width, game.level.height]).toEqual([30, 16]);
});

Deno.test("generated levels of both rule sets replay as they were recorded in version 1", async () => {
  for (const rules of ["cave", "scavenger"]) {
    const recording = await openRecording(fixture(`recording_v1_${rules}.json`));
    expect(verifyRecording(recording)).toEqual({ turns: 40 });
  }
});

// The hashes are those that the first release gave: on saving, and after ten more waits.
Deno.test("released games of both rule sets load, replay and play on unchanged", async () => {
  const released = [
    ["cave", 219, "9e290bab86f77d0c", "5f054e2d9d588fe2"],
    ["scavenger", 88, "9282de8e011ec3e8", "f397e344c8b38318"],
  ];
  for (const [rules, turns, saved, later] of released) {
    const game = await openGame(fixture(`save_v1_${rules}.json`));
    expect([game.level.depth, game.hash()]).toEqual([3, saved]);
    expect(verifyRecording(game.recording())).toEqual({ turns });
    game.wait(10);
    expect(game.hash()).toBe(later);
  }
});

Deno.test("saves and recordings go through files, and a failed write leaves nothing", async () => {
  const folder = scratchFolder({ "taken/file": "" }), game = playRandomly(smallCave(1), 30, 1);
  saveGame(`${folder}/été 1.json`, game);
  saveRecording(`${folder}/a.recording.json`, game);
  expect((await openGame(`${folder}/été 1.json`)).hash()).toBe(game.hash());
  expect(await openRecording(`${folder}/a.recording.json`)).toEqual(game.recording());
  expect(() => saveGame(`${folder}/taken`, game)).toThrow("Cannot write");
  expect([...Deno.readDirSync(folder)]).toHaveLength(3);
  await expect(openGame(`${folder}/a.recording.json`)).rejects
    .toThrow("a.recording.json: Cannot read the save: it is a recording");
});

Deno.test("a damaged, newer or foreign file is named as such", () => {
  const save = shortGame().save(), recording = shortGame().recording();
  expect(() => loadGame(save.slice(0, -40))).toThrow("damaged (cut short");
  expect(() => loadGame(save.replace('"maxHp":40', '"maxHp":41'))).toThrow("checksum");
  expect(() => loadGame(save.replace('"version":1', '"version":2'))).toThrow("version 2, newer");
  expect(() => loadGame("[]")).toThrow("not a gridbench save");
  expect(() => loadGame("")).toThrow("empty");
  const parse = (changes) => () => parseRecording(JSON.stringify({ ...recording, ...changes }));
  expect(parse({ version: 9 })).toThrow("Update gridbench");
  expect(parse({ actions: [{ type: "wait" }, 3] })).toThrow("actions[1]: expected a type");
  expect(parse({ actions: [] })).toThrow("one more than there are actions");
});

Deno.test("a save survives being laid out anew, with a BOM and CRLF", () => {
  const game = playRandomly(createGame({ rules: "scavenger" }), 20, 1);
  const text = JSON.stringify(JSON.parse(game.save()), null, 2).replaceAll("\n", "\r\n");
  expect(loadGame(`\ufeff${text}`).hash()).toBe(game.hash());
});

Deno.test("altered saves and recordings give a result or our own error", () => {
  const game = shortGame(), outcomes = new Set();
  const readers = [
    [game.save(), 100, (text) => expect(loadGame(text).hash()).toBe(game.hash())],
    [JSON.stringify(game.recording()), 800, (text) => verifyRecording(parseRecording(text))],
  ];
  for (const [original, count, read] of readers) {
    for (const text of mutations(original, count, new Rng(1))) {
      try {
        read(text);
        outcomes.add("read");
      } catch (error) {
        outcomes.add(error instanceof InputError ? "refused" : `${error.stack}\n${text}`);
      }
    }
  }
  expect([...outcomes].sort()).toEqual(["read", "refused"]);
});
