import {
  createGame,
  expect,
  extendRules,
  levelFromMap,
  loadGame,
  verifyRecording,
} from "gridbench";
import { csvLayer, open, tmx } from "./editor_files.ts";

const TILESET = `<tileset firstgid="1"><tile id="1" type="Rock"/>
  <tile id="2"><properties><property name="solid" value="true"/></properties></tile>
  <tile id="3"><properties><property name="leads" value="down"/></properties></tile></tileset>`;
const objects = (text) => `<objectgroup name="things">${text}</objectgroup>`;
const tilesOf = ({ level }, y = 0) =>
  Array.from({ length: level.width }, (_, x) => level.tileAt(x, y).name);

Deno.test("a legend speaks of numbers, ranges, classes, properties, layers and empty cells", async () => {
  const layers = csvLayer("ground", "1,2,3,4,7,1,1,0") + csvLayer("solid", "0,0,0,0,0,9,1,0");
  const map = await open(tmx(8, 1, TILESET + layers), "a.tmx");
  const legend = {
    "1": "floor",
    "Rock": "wall",
    "solid": "wall",
    "leads=down": "stairs down",
    "5-8": "stairs up",
    "solid/1": "stairs up",
    "empty": "wall",
  };
  expect(tilesOf(createGame({ map, legend })))
    .toEqual(["floor", "wall", "wall", "stairs down", "stairs up", "wall", "stairs up", "wall"]);
});

Deno.test("a tile with no meaning hides nothing below it, and is warned of", async () => {
  const things = objects('<object type="Player" x="24" y="8"/><object type="Torch" x="8" y="8"/>');
  const map = await open(
    tmx(3, 1, csvLayer("a", "1,5,5") + csvLayer("b", "6,0,7") + things),
    "a.tmx",
  );
  const game = createGame({ map, legend: { 1: "wall", 7: "nothing" } });
  expect(tilesOf(game)).toEqual(["wall", "floor", "floor"]);
  expect([game.player.x, game.player.y]).toEqual([1, 0]);
  expect(game.warnings).toEqual([
    "The legend gives no meaning to 5, 6, Torch. " +
    "Such tiles count as floor, and such objects are left out.",
  ]);
  expect(() => createGame({ map, legend: { 1: "wal" } })).toThrow(/legend\["1"\].*\n.*"wall"/);
});

Deno.test("an object that means a tile fills its shape", async () => {
  const shapes = objects(`<object type="Walls" x="0" y="0" width="32" height="16"/>
    <object type="Walls" x="32" y="16"><polygon points="0,0 33,0 0,33"/></object>
    <object type="Stairs_down" x="8" y="40"/>`);
  const game = createGame({ map: await open(tmx(4, 3, shapes), "a.tmx") });
  expect([0, 1, 2].map((y) => tilesOf(game, y).map((name) => name[0]).join("")))
    .toEqual(["wwff", "ffww", "sfwf"]);
});

Deno.test("things stack on a tile, and saves and recordings need no map file", async () => {
  const things = objects(`<object type="player" x="8" y="8"/><object name="Loot" x="24" y="8"/>
    <object type="rock" x="24" y="8"/><object type="rock" x="99" y="8"/>`);
  const map = await open(tmx(2, 1, csvLayer("a", "1,2") + things), "a.tmx");
  const game = createGame({ map, legend: { 1: "floor", 2: "stairs up", Loot: "apple" } });
  expect(game.warnings).toEqual(["Left out 1 object beyond the map's edge."]);
  game.move("east");
  for (const copy of [game, loadGame(game.save())]) {
    expect(tilesOf(copy)).toEqual(["floor", "stairs up"]);
    expect(copy.level.itemsAt(1, 0).map(({ name }) => name)).toEqual(["apple", "rock"]);
  }
  expect(verifyRecording(JSON.parse(JSON.stringify(game.recording())))).toEqual({ turns: 1 });
});

Deno.test("rules can build any level from an editor's map", async () => {
  const map = await open("1,2,3", "a.csv"), legend = { 1: "wall", 2: "player", 3: "floor" };
  const rules = extendRules("cave", {
    generate: (game, depth) => levelFromMap(game, depth, map, legend),
  });
  const game = createGame({ rules });
  expect([tilesOf(game), game.player.x]).toEqual([["wall", "floor", "floor"], 1]);
});
