import {
  createGame,
  directionTo,
  expect,
  extendRules,
  loadGame,
  stepOf,
  verifyRecording,
} from "gridbench";
import { stepToKnown } from "../../../core/components/walking.ts";
import { corridor } from "../../support/games.ts";

const shut = { glyph: "+", walkable: false, transparent: false, opensTo: "open door" };
const rules = extendRules("cave", {
  tiles: [
    { name: "door", ...shut },
    { name: "gate", ...shut, key: "rock" },
    { name: "open door", glyph: "'", closesTo: "door" },
    { name: "mud", glyph: "~", cost: 4, background: "#402000" },
  ],
  legend: { "+": "door", "=": "gate", "~": "mud", "!": "apple" },
});
const on = (rows, options) => createGame({ rules, map: rows.join("\n"), ...options });
const at = ({ player }) => [player.x, player.y];

Deno.test("exploring, travel and nearest go through a closed door, which takes a turn to open", () => {
  const start = () => corridor("@.+..!>", { rules });
  const explorer = start(), traveller = start();
  expect([explorer.explore(), explorer.turn, explorer.level.rememberedAt(7, 1).name])
    .toEqual([true, 2, "stairs down"]);
  expect(traveller.nearest("apple").x).toBe(6);
  expect([traveller.travelTo("apple"), traveller.turn]).toEqual([true, 5 + 1]);
});

Deno.test("a locked door is a way only for one who carries its key", () => {
  const game = corridor("*@=!", { rules });
  expect([game.move("east"), game.nearest("apple")]).toEqual([false, undefined]);
  expect(game.messages.at(-1)).toBe("You need the rock to open this.");
  game.move("west");
  game.pickUp();
  expect(game.travelTo("apple")).toBe(true);
});

Deno.test("diagonals are refused with four ways, and taken with eight", () => {
  const rows = ["@...", "....", "....", "...!"];
  expect(() => on(rows).move("southeast")).toThrow("`ways: 8` allows diagonals");
  for (const [ways, turns] of [[4, 6], [8, 3]]) {
    const game = on(rows, { settings: { ways } });
    expect([game.travelTo("apple"), game.turn]).toEqual([true, turns]);
  }
  expect(() => on(rows, { settings: { ways: 6 } })).toThrow("give 4 or 8");
});

Deno.test("without cutCorners, moves and travel both keep off corners", () => {
  const game = on(["@#", ".!"], { settings: { ways: 8, cutCorners: false } });
  expect(game.move("southeast")).toBe(false);
  expect([game.travelTo("apple"), game.turn]).toEqual([true, 2]);
});

Deno.test("exploring slips through a diagonal gap", () => {
  const game = on(["@####", "#.###", "##...", "####."], { settings: { ways: 8 } });
  expect([game.explore(), game.level.rememberedAt(4, 3)?.name]).toEqual([true, "floor"]);
});

Deno.test("directionTo and stepOf know diagonals only when asked", () => {
  const origin = { x: 0, y: 0 };
  expect(directionTo(origin, { x: 1, y: 1 })).toBe("east");
  const named = { southeast: [1, 1], northwest: [-1, -1], southwest: [-1, 1], west: [-1, 0] };
  for (const [name, [x, y]] of Object.entries(named)) {
    expect([directionTo(origin, { x, y }, 8), stepOf(name, 8)]).toEqual([name, [x, y]]);
  }
});

Deno.test("a step into mud of cost 4 gives the world four rounds, and travel goes round it", () => {
  const rows = ["@~!..", "....."], wader = on(rows), walker = on(rows);
  wader.move("east");
  expect([wader.turn, wader.player.fullness]).toEqual([1, 500 - 4]);
  expect(wader.screen().get(1, 0)).toMatchObject({ glyph: "@", bg: 0x402000 });
  expect(verifyRecording(wader.recording(), { rules }).mismatch).toBeUndefined();
  walker.travelTo("apple");
  expect([walker.turn, walker.player.fullness]).toEqual([4, 500 - 4]);
  expect(corridor("!~@..m", { rules }).nearest("edible").template).toBe("melon");
});

Deno.test("a tile that changes out of sight is remembered as it was, in a save too", () => {
  const game = corridor("~@.......", { rules, player: { radius: 2 } });
  for (let step = 0; step < 4; step++) game.move("east");
  game.level.setTile(1, 1, "wall");
  game.wait();
  for (const copy of [game, loadGame(game.save(), { rules }), game.clone()]) {
    expect(copy.screen().get(1, 1).glyph).toBe("~");
  }
  expect(game.screen({ whole: true }).get(1, 1).glyph).toBe("#");
  game.travelTo({ x: 3, y: 1 });
  game.travelTo({ x: 8, y: 1 });
  expect(game.screen().get(1, 1).glyph).toBe("#");
});

Deno.test("a tile that a script changes in sight is remembered as changed", () => {
  const game = corridor("~.@...", { rules, player: { radius: 2 } });
  game.level.setTile(1, 1, "wall");
  game.move("east");
  expect([game.sees(1, 1), game.screen().get(1, 1).glyph]).toEqual([false, "#"]);
});

Deno.test("the way to known stairs gives away no stairs that were never seen", () => {
  const game = corridor("@.....>", { player: { radius: 2 } });
  expect(stepToKnown(game, "stairs down")).toBeUndefined();
  game.explore();
  game.travelTo({ x: 1, y: 1 });
  for (let way; (way = stepToKnown(game, "stairs down"));) game.move(way);
  expect(at(game)).toEqual([7, 1]);
});

Deno.test("a tile's mistakes are named", () => {
  const withTile = (tile) => () => extendRules("cave", { tiles: [{ name: "odd", ...tile }] });
  expect(withTile({ cost: 0 })).toThrow("cost must be a whole number from 1 to 255");
  expect(withTile({ ...shut, opensTo: "flor" })).toThrow('Did you mean "floor"?');
  expect(withTile({ opensTo: "floor" })).toThrow("walkable must be false");
  expect(withTile({ ...shut, opensTo: "floor", key: "rok" })).toThrow('Did you mean "rock"?');
  expect(withTile({ background: "blak" })).toThrow("background must be a CSS name");
});

Deno.test("a message keeps its colour in saves and replays, and a plain one has none", () => {
  const game = corridor("@.");
  game.say("Plain.");
  game.say("Ouch!", "red");
  game.wait(2);
  game.rewind(1);
  const log = [{ text: "Plain." }, { text: "Ouch!", colour: "red" }];
  expect([game.messageLog, loadGame(game.save()).messageLog]).toStrictEqual([log, log]);
  expect(() => game.say("Hi", "redd")).toThrow('Did you mean "red"?');
});

Deno.test("cave can be won at goalLevel, and fungusLimit stops fungus", () => {
  const settings = { width: 20, height: 12, monsters: 0, items: 0, goalLevel: 2 };
  const game = createGame({ settings });
  game.travelTo("stairs down");
  game.descend();
  expect([game.over, game.ending]).toEqual([true, "victory"]);
  expect(() => createGame({ settings: { goalLevel: 7 } })).toThrow("from 2 to levels (6)");

  const fungi = (settings) => {
    const game = corridor("@#F.........", { settings, templates: { fungus: { chance: 1 } } });
    game.wait(20);
    return game.entities("fungus").length;
  };
  expect([fungi({}), fungi({ fungusLimit: 3 })]).toEqual([10, 3]);
});
