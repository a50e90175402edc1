// `run` checks no types. So each argument of a right call is replaced in turn by a value of another
// type, and the call must refuse it as bad input, or take it as it was meant.
import * as api from "gridbench";
import { Bench } from "../runner/bench.ts";
import { corridor } from "./support/games.ts";

const { expect } = api;

/** These would open a device, a terminal or a file of that name, or register a scenario. */
const REACH_OUT =
  /^(open|save|listPorts|loadMap|loadPicture|loadRules|readCapture|scenario|expect|analyseCapture|analyseLive|benchmarkUsb)/;

const rules = api.extendRules("dungeon", {
  templates: { eater: api.creature({ foodConsumer: {}, rations: {}, random: false }) },
});
const recording = corridor("@.", { rules }).recording();
const at = (x, y) => ({ x, y }), yes = () => true;
/** With no options at all, it would play fifty whole games. */
const briefly = { findBug: (options = { games: 1, actions: 1 }) => api.findBug(options) };

/** Right calls, as [owner, name, ...arguments], on a game of their own. */
function gameCalls() {
  const game = corridor("@...o...", { rules }), { player, level, rng } = game;
  const [orc] = game.entities("orc"), eater = game.spawn("eater", at(8, 1));
  const dagger = game.spawn("dagger", at(1, 1)),
    grid = level.walkable,
    screen = new api.Screen(9, 4);
  const on = (owner, calls) => calls.map((call) => [owner, ...call]);
  const calls = [
    ...on(api, [
      ["actionForKey", game, "h"],
      ["applyStatus", game, orc, { name: "slow", turns: 3 }],
      ["attack", game, player, orc],
      ["bump", game, player, orc],
      ["changeFood", game, eater, -100, "a bite", orc],
      ["changeFullness", game, eater, 5],
      ["coneOfView", grid, at(1, 1), 3, { facing: "east", degrees: 90 }, yes],
      ["creaturesAround", game, at(4, 1), 2],
      ["DijkstraMap", grid, [at(1, 1)], { ways: 8 }],
      ["directionTo", at(9, 9), at(10, 10), 8],
      ["equip", player, dagger],
      ["extendRules", rules, { name: "mine" }],
      ["fieldOfView", grid, at(1, 1), 3, yes],
      ["findItem", [dagger], "dagger"],
      ["findPath", grid, at(1, 1), at(3, 1), { ways: 8 }],
      ["gainExperience", game, player, 5],
      ["generateCave", 12, 12, rng, { fill: 0.6 }],
      ["generateMaze", 9, 9, rng, { loops: 0.5 }],
      ["generateRooms", 20, 20, rng, { smallestRoom: 4 }],
      ["give", player, dagger],
      ["gridFrom", 2, 2, yes],
      ["heal", orc, 1],
      ["hurt", game, orc, 99, "a fall", player],
      ["isBeside", game, at(1, 1), at(2, 1)],
      ["isWithin", at(1, 1), at(2, 1), 1],
      ["kill", game, orc, "a fall", { killer: player }],
      ["Level", 1, 3, 3, rules.tiles],
      ["levelFromMap", game, 1, "@.", { x: "orc" }],
      ["LightMap", grid, [{ x: 1, y: 1, colour: "red", radius: 2 }]],
      ["nearestFoe", game, 5],
      ["Picture", 2, 2, 1],
      ["playChecked", game, [{ type: "wait" }], { holds: yes }],
      ["PlaySession", game, { width: 80, height: 24 }, {}],
      ["pointOf", grid, 12],
      ["Prefab", ["."], { quarterTurns: 1, legend: {} }],
      ["randomTemplateAt", game, "creature", 2, ["orc"]],
      ["removeStatus", orc, "slow"],
      ["Rng", 1, 2],
      ["rollDamage", player, orc, game],
      ["Screen", 2, 2],
      ["shrinkRecording", recording, { rules }],
      ["stepOf", "northeast", 8],
      ["stepToNearest", grid, at(1, 1), yes, yes],
      ["stepToward", game, player, at(3, 1), { maxCost: 9, mayPass: yes }],
      ["takeOut", player, dagger],
      ["tell", game, orc, "Hello"],
      ["toAnsi", screen, "true"],
      ["unequip", player, dagger],
      ["verifyRecording", recording, { rules }],
      ["walkingCosts", game, player],
      ["walkOnto", game, orc, 4, 1],
    ]),
    ...on(game, [
      ["act", { type: "wait" }],
      ["create", "orc", { hp: 3 }],
      ["createRandom", "item", {}],
      ["delay", orc, 1],
      ["drop", "dagger"],
      ["emit", "turn"],
      ["enter", level, 2, 1],
      ["entities", "orc"],
      ["explore", 1],
      ["levelAt", 1],
      ["move", "east"],
      ["on", "turn", yes],
      ["rewind", 0],
      ["screen", { width: 20, height: 9 }],
      ["sees", 2, 1],
      ["spawn", "orc", at(3, 1), { hp: 3 }],
      ["step", orc, 4, 1],
      ["travelTo", at(2, 1), 5],
      ["until", yes, 1, api.botFor(game)],
      ["use", "healing potion", at(2, 1)],
      ["wait", 1],
    ]),
    ...on(level, [
      ["carve", grid, "floor"],
      ["contains", 2, 1],
      ["creatureAt", 5, 1],
      ["findTile", "floor"],
      ["isFree", 2, 1],
      ["itemsAt", 1, 1],
      ["place", orc, 4, 1],
      ["rememberedAt", 2, 1],
      ["remove", orc],
      ["setTile", 2, 1, "wall"],
      ["tileAt", 2, 1],
    ]),
    ...on(orc, [
      ["attach", api.sight, { radius: 2 }],
      ["describe", "the"],
      ["detach", "health"],
      ["find", api.health],
      ["get", api.health],
      ["has", api.health],
    ]),
    ...on(rng, [
      ["chance", 0.99],
      ["int", 1, 6],
      ["normal", 10, 2],
      ["pick", [1, 2]],
      ["shuffle", [1, 2]],
      ["take", [1, 2]],
      ["weighted", { a: 1, b: 99, c: 1 }],
    ]),
    ...on(screen, [
      ["contains", 1, 1],
      ["copy", { x: 1, y: 1, width: 2, height: 2 }],
      ["draw", new api.Screen(1, 1), 1, 1],
      ["fill", { glyph: "x" }, { x: 1, y: 1, width: 2, height: 2 }],
      ["get", 1, 1],
      ["print", 1, 1, "Hello", { width: 3 }],
      ["set", 1, 1, { glyph: "x" }],
      ["transform", () => ({})],
    ]),
    [new api.Prefab(["."]), "stamp", game, level, at(2, 1)],
    [briefly, "findBug", { games: 1, actions: 2, seed: 1, map: "@." }],
    [api.Picture, "fromScreen", screen],
  ];
  return { calls, state: () => [game.hash(), screen.toText()] };
}

function call(owner, name, values) {
  const run = () => /^[A-Z]/.test(name) ? new owner[name](...values) : owner[name](...values);
  return Promise.try(run).then((result) => ({ result }), (error) => ({ error }));
}

/** Values of other types. A number's own text comes first, and must mean that number if it is taken. */
function wrongFor(right) {
  if (typeof right === "number") return [String(right), {}, undefined];
  return typeof right === "string" ? [5, {}, undefined] : ["orc", 5, undefined];
}

/** Each way to spoil the arguments: one of them, or a field of one that is a small plain object. */
function* spoilers(values) {
  for (const [index, right] of values.entries()) {
    for (const wrong of wrongFor(right)) {
      yield { place: index, right, wrong, spoil: (given) => given.with(index, wrong) };
    }
    if (
      right?.constructor !== Object || Object.keys(right).length > 4 || right.cells ||
      right.defaults
    ) continue;
    for (const [key, field] of Object.entries(right)) {
      const [wrong] = wrongFor(field);
      const spoil = (given) => given.with(index, { ...given[index], [key]: wrong });
      yield { place: `${index}.${key}`, right: field, wrong, spoil };
    }
  }
}

const shown = (value) => Deno.inspect(value, { depth: 3 });
const isRaw = (error) => error && !error.fault && error.name !== "AssertionError";

Deno.test("a game's call refuses a value of the wrong type, or takes it as it was meant", async () => {
  const problems = [];
  let untouched = gameCalls();
  for (const [row, [, name, ...values]] of untouched.calls.entries()) {
    const attempt = async (spoil) => {
      const { calls, state } = untouched, [owner, , ...given] = calls[row];
      const { result, error } = await call(owner, name, spoil(given));
      if (!error) untouched = gameCalls();
      return { error, effect: () => shown([result, state()]) };
    };
    const meant = await attempt((given) => given);
    if (meant.error) problems.push(`${name}, called rightly: ${meant.error}`);
    for (const { place, right, wrong, spoil } of spoilers(values)) {
      const { error, effect } = await attempt(spoil);
      const misread = !error && wrong === String(right) && effect() !== meant.effect();
      if (isRaw(error) || misread) {
        problems.push(`${name}, ${shown(wrong)} at ${place}: ${error ?? "another result"}`);
      }
    }
  }
  expect(problems).toEqual([]);
});

Deno.test("a number's text counts as that number, and a name is no entity", () => {
  const game = corridor("@.o", { rules }), { player, level } = game;
  expect([game.sees("2", "1"), level.creatureAt("3", "1").name]).toEqual([true, "orc"]);
  player.hp = "1";
  api.heal(player, 2);
  expect(player.hp).toBe(3);
  expect(() => api.kill(game, "orc", "a fall")).toThrow('"orc" as a creature or an item');
  expect(() => game.sees(player)).toThrow("as x");
  expect(() => game.entities(["orc"])).toThrow("Cannot filter by a list");
});

Deno.test("a call on hardware refuses a value of the wrong type", async () => {
  const bench = new Bench({ seed: 1, device: "uno" }), problems = [];
  const link = await api.openLink("uno");
  const uno = await bench.firmware(new URL("../hw/firmware/gridbench.hex", import.meta.url));
  const pin = uno.pin(2), registers = api.registerMap(), trace = await uno.trace([2, 3], "1ms");
  const calls = [
    [api, "decodeI2c", trace, { clock: 0, data: 1 }],
    [api, "decodeSpi", trace, { clock: 0, mosi: 1, mode: 0, lsbFirst: false }],
    [api, "decodeUart", trace, { channel: 0, baud: 9600, framing: "8N1", inverted: false }],
    [api, "decodeWs2812", trace, { channel: 0, order: "GRB" }],
    [api, "hcSr04", uno, { trigger: 4, echo: 5, centimetres: 9 }],
    [api, "listPeriods", trace, { glitch: 0 }],
    [api, "onLinkProgress", link, yes],
    [api, "registerMap", { 1: 2 }, { bytesEach: 1, onWrite: yes }],
    [link, "read", 0.001, new AbortController().signal],
    [registers, "get", 1],
    [registers, "set", 1, 2],
    [pin, "play", [[true, 0]]],
    [pin, "set", true],
    [uno.pin("A0"), "setVolts", 1],
    [pin, "watch", yes],
    [uno, "connect", "pin 2", {}, yes],
    [uno, "i2c", 0x20, registers],
    [uno, "memory", "count"],
    [uno, "on", "reset", yes],
    [uno, "softSerial", { rx: 6, tx: 7, baud: 9600 }],
    [uno, "spi", 10, registers.spi],
    [uno, "trace", 2, 0.001, { onStart: yes }],
    [uno, "wire", 8, 9],
    [uno.serial, "toText", { times: true }],
  ];
  for (const [owner, name, ...values] of calls) {
    for (const { place, wrong, spoil } of spoilers(values)) {
      const { error } = await call(owner, name, spoil(values));
      if (isRaw(error)) problems.push(`${name}, ${shown(wrong)} at ${place}: ${error}`);
    }
  }
  await link.close();
  await bench.close();
  expect(problems).toEqual([]);
});

Deno.test("no export throws a raw error at text or a number", async () => {
  const problems = [];
  for (const [name, exported] of Object.entries(api)) {
    if (typeof exported !== "function" || REACH_OUT.test(name)) continue;
    for (const values of [["orc"], [5], ...name === "Widget" ? [] : [["orc", { pin: 9 }]]]) {
      const { error } = await call(api, name, values);
      if (isRaw(error)) problems.push(`${name}(${values.map(shown)}): ${error}`);
    }
  }
  expect(problems).toEqual([]);
});
