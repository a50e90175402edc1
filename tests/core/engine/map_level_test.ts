import { createGame, expect, loadGame, Screen, verifyRecording } from "gridbench";
import { parseTextMap } from "../../../core/maps/text_map.ts";
import { readTileMap } from "../../../core/maps/tile_map.ts";
import { throughJson } from "../../support/games.ts";

function startOn(text, options) {
  const { x, y } = createGame({ map: parseTextMap(text), ...options }).player;
  return [x, y];
}

Deno.test("a loaded map without @ starts on its largest floor, nearest the middle", () => {
  expect(startOn("#...#.#..   #\n#####       #")).toEqual([3, 0]);
  expect(startOn("# #   #######")).toEqual([5, 0]);
  expect(startOn("#  B  #.#", { legend: { ".": "wall" } })).toEqual([2, 0]);
  expect(startOn("#███#", { legend: { "█": "floor" } })).toEqual([2, 0]);
  expect(() => startOn("#███#")).toThrow("no player and no floor");
});

Deno.test("a tile map is a level, with a warning that says where the player is", () => {
  const tiles = [false, true, true, true, false].map((Passable) => ({ Passable }));
  const game = createGame({ map: readTileMap([{ Tiles: tiles }]) });
  expect(game.warnings).toEqual(["The map has no @, so the player starts at (2, 0)."]);
  game.move("east");
  expect(verifyRecording(throughJson(game))).toEqual({ turns: 1 });
});

Deno.test("a file's name given as a map is pointed to loadMap", () => {
  expect(() => createGame({ map: "levels/cellar.xp" })).toThrow('loadMap("levels/cellar.xp")');
});

Deno.test("walls keep their drawn look through a save and a rewind, until they are dug", () => {
  const map = parseTextMap("╔═╦═╗\n║@║.║\n╚═╩═╝");
  map.set(2, 1, { fg: 0x123456, bg: 0x654321 });
  const game = createGame({ map }), look = (game) => game.screen({ whole: true }).get(2, 1);
  const drawn = { glyph: "║", fg: 0x123456, bg: 0x654321 };
  expect(look(loadGame(game.save()))).toEqual(drawn);
  game.move("east");
  expect(look(loadGame(game.save())).glyph).toBe(".");
  game.rewind(1);
  expect(look(game)).toEqual(drawn);
});

Deno.test("the save of a map of block walls is not larger for each wall", () => {
  const map = new Screen(200, 200);
  map.glyphs.fill("█".codePointAt(0))[0] = "@".codePointAt(0);
  expect(createGame({ map }).save().length).toBeLessThan(3000);
});

Deno.test("a level with over 100,000 creatures and items is refused", () => {
  const map = `${`${"*".repeat(1000)}\n`.repeat(100)}@*`;
  expect(() => createGame({ map })).toThrow("over the limit of 100,000 creatures and items");
});
