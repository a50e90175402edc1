// Expected values follow Tiled's reference pages on the TMX and JSON formats and on global tile IDs.
import { Buffer } from "node:buffer";
import { deflateSync, gzipSync, zstdCompressSync } from "node:zlib";
import * as fc from "fast-check";
import { expect } from "gridbench";
import { survivesDamage } from "../../../support/altered_bytes.ts";
import { csvLayer, numbersOf, objectsOf, open, tmx } from "./editor_files.ts";

const PACKERS = { "": (bytes) => bytes, zlib: deflateSync, gzip: gzipSync, zstd: zstdCompressSync };
const base64 = (numbers, compression) =>
  PACKERS[compression](Buffer.from(Uint32Array.from(numbers).buffer)).toString("base64");
const packedLayer = (numbers, compression) =>
  `<layer name="a"><data encoding="base64" compression="${compression}">
    ${base64(numbers, compression)}
  </data></layer>`;
const tmj = (width, height, layers, more = {}) =>
  JSON.stringify({ width, height, tilewidth: 16, tileheight: 16, layers, ...more });
const objectLayer = (objects, attributes = "") =>
  `<objectgroup name="things" ${attributes}>${objects}</objectgroup>`;

Deno.test("every encoding of a layer gives its numbers, without the flip bits", async () => {
  const tile = fc.tuple(fc.oneof(fc.nat(5), fc.nat(2 ** 28 - 2)), fc.nat(15));
  const grid = fc.integer({ min: 1, max: 6 }).chain((width) =>
    fc.array(fc.array(tile, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 5 })
  );
  await fc.assert(
    fc.asyncProperty(grid, async (rows) => {
      const size = [rows[0].length, rows.length];
      const data = rows.flat().map(([number, flips]) => flips * 2 ** 28 + number);
      const elements = data.map((gid) => gid ? `<tile gid="${gid}"/>` : "<tile/>").join("");
      const files = [
        tmx(...size, csvLayer("a", data)),
        tmx(...size, `<layer><data>${elements}</data></layer>`),
        tmj(...size, [{ type: "tilelayer", data }]),
        ...Object.keys(PACKERS).flatMap((compression) => [
          tmx(...size, packedLayer(data, compression)),
          tmj(...size, [{ type: "tilelayer", compression, data: base64(data, compression) }]),
        ]),
      ];
      const expected = rows.map((row) => row.map(([number]) => number || null));
      for (const file of files) expect(numbersOf(await open(file, "map"))).toEqual(expected);
    }),
    { seed: 3, numRuns: 25 },
  );
});

Deno.test("layers stack from the bottom, through groups, hidden or not", async () => {
  const hidden = csvLayer("top", "0,3").replace("<layer", '<layer visible="0"');
  const map = await open(
    tmx(2, 1, `${csvLayer("low", "1,1")}<imagelayer/><group><group>${hidden}</group></group>`),
    "a.tmx",
  );
  expect(map.toText()).toBe("13\n");
  expect(map.contents.kinds.map(({ layer }) => layer)).toEqual(["low", "top"]);
});

Deno.test("an infinite map is the box around its tiles and objects", async () => {
  const chunks = [
    { x: -2, y: -2, width: 2, height: 2, data: [0, 0, 0, 7] },
    { x: 0, y: 0, width: 2, height: 2, data: [8, 0, 0, 0] },
  ];
  const asXml = chunks.map(({ x, y, data }) =>
    `<chunk x="${x}" y="${y}" width="2" height="2">${data}</chunk>`
  ).join("");
  const layer = `<layer width="30" height="20"><data encoding="csv">${asXml}</data></layer>`;
  const empty = '<layer width="30" height="20"><data encoding="csv"/></layer>';
  const files = [
    tmx(30, 20, layer + empty + objectLayer('<object name="o" x="24" y="-8"/>'), 'infinite="1"'),
    tmj(30, 20, [
      { type: "tilelayer", chunks },
      { type: "objectgroup", objects: [{ name: "o", x: 24, y: -8 }] },
    ], { infinite: true }),
  ];
  for (const file of files) {
    const map = await open(file, "map");
    expect(numbersOf(map)).toEqual([[7, null, null], [null, 8, null]]);
    expect(objectsOf(map)).toEqual(["o 2,0"]);
    expect(map.contents.notes).toEqual(["The map is infinite. Cell (0, 0) is Tiled's (-1, -1)."]);
  }
});

Deno.test("a tile has the class and properties of the tileset that its number falls in", async () => {
  const beside = {
    "b.tsx": `<tileset><image source="gone.png"/><tile id="7" class="Lava">
      <properties><property name="hot" type="bool" value="true"/></properties></tile></tileset>`,
    "c.tsj": '{"tiles":[{"id":0,"type":"Ice","properties":[{"name":"slip","value":2}]}]}',
    "old.json": '{"tiles":{"1":{"type":"Mud"}},"tileproperties":{"1":{"deep":true}}}',
  };
  const tilesets = `<tileset firstgid="1"><tile id="7" type="Wall"/></tileset>
    <tileset firstgid="65" source="b.tsx"/><tileset firstgid="115" source="c.tsj"/>
    <tileset firstgid="200" source="old.json"/><tileset firstgid="300" source="gone.tsx"/>`;
  const { contents } = await open(
    tmx(5, 1, tilesets + csvLayer("a", "8,72,115,201,307")),
    "a.tmx",
    {
      beside,
    },
  );
  expect(contents.kinds.map(({ names, properties }) => [names[0], properties])).toEqual([
    ["Wall", {}],
    ["Lava", { hot: "true" }],
    ["Ice", { slip: "2" }],
    ["Mud", { deep: "true" }],
    [undefined, {}],
  ]);
  expect(contents.notes).toEqual([
    'The tileset "gone.tsx" was not read (no such file), so its classes and properties are unknown.',
  ]);
});

Deno.test("an object is on the cell under its middle", async () => {
  const tilesets = '<tileset firstgid="1"/><tileset firstgid="9" objectalignment="center"/>';
  const objects = `
    <object name="point" x="17" y="40"><point/></object>
    <object name="box" x="16" y="16" width="48" height="16"/>
    <object name="tile" gid="2147483649" x="32" y="32" width="16" height="16"/>
    <object name="centred" gid="9" x="40" y="40" width="16" height="16"/>
    <object name="turned" gid="1" x="32" y="32" width="16" height="16" rotation="90"/>
    <object name="line" x="8" y="8"><polyline points="0,0 64,64"/></object>`;
  const shifted = `<group offsetx="16">${
    objectLayer('<object name="shifted" x="8" y="8"/>', 'offsety="32"')
  }</group>`;
  expect(objectsOf(await open(tmx(6, 6, tilesets + objectLayer(objects) + shifted), "a.tmx")))
    .toEqual([
      "point 1,2",
      "box 2,1",
      "tile 2,1",
      "centred 2,2",
      "turned 2,2",
      "line 0,0",
      "shifted 1,2",
    ]);
});

Deno.test("objects on isometric and hexagonal maps are on the cells that Tiled shows", async () => {
  const at = async (more, x, y) =>
    objectsOf(
      await open(tmj(6, 6, [{ type: "objectgroup", objects: [{ x, y }] }], more), "a.tmj"),
    )[0].trim();
  // Both axes of an isometric map count in tile heights.
  expect(await at({ orientation: "isometric", tilewidth: 32 }, 40, 24)).toBe("2,1");
  // Rows are (16 + 8) / 2 pixels apart, and row 1 starts 8 pixels in.
  const hexagons = { orientation: "hexagonal", hexsidelength: 8, staggerindex: "odd" };
  expect(await at({ ...hexagons, staggeraxis: "y" }, 8 + 2 * 16 + 8, 12 + 8)).toBe("2,1");
  expect(await at({ ...hexagons, staggeraxis: "x" }, 2 * 12 + 8, 3 * 16 + 8)).toBe("2,3");
});

Deno.test("an object takes from its template and its tile what it does not say itself", async () => {
  const beside = {
    "sets/b.tsx": '<tileset><tile id="2" type="Monster"/></tileset>',
    "kinds/bat.tx": `<template><tileset firstgid="1" source="../sets/b.tsx"/>
      <object name="bat" gid="3" width="16" height="16"><properties>
      <property name="hp" value="1"/><property name="asleep" value="true"/>
      </properties></object></template>`,
  };
  const file = tmx(
    3,
    3,
    '<tileset firstgid="50" source="sets/b.tsx"/>' + objectLayer(
      `<object template="kinds/bat.tx" x="16" y="16">
        <properties><property name="hp" value="9"/></properties></object>`,
    ),
  );
  const map = await open(file, "a.tmx", { beside });
  expect(objectsOf(map)).toEqual(["bat/Monster 1,0"]);
  expect(map.contents.kinds[0]).toMatchObject({
    number: 52,
    properties: { hp: "9", asleep: "true" },
  });
});

Deno.test("a Tiled map that cannot be read is refused with the cause", async () => {
  const zeros = new Array(1e6).fill(0);
  const cases = [
    [tmx(2, 2, csvLayer("a", "1,2,3")), '"a" has 3 tiles, and its size needs 4'],
    [tmx(2, 1, csvLayer("a", "1,x")), '"x" as tile 2'],
    [tmx(2, 1, packedLayer([1, 2], "zlib").replace("zlib", "lz4")), 'compressed with "lz4"'],
    [tmx(2, 1, packedLayer([1, 2], "zlib").replace("zlib", "gzip")), "damaged gzip data"],
    [tmx(2, 1, packedLayer([1], "zstd")), "does not have the 2 tiles"],
    [tmx(2, 1, packedLayer(zeros, "zlib")), "does not have the 2 tiles"],
    [tmx(2, 1, packedLayer(zeros, "zstd")), /does not have the 2 tiles|damaged zstd/],
    [tmx(5000, 5000, packedLayer([1], "zlib")), "16,777,216 cells in all layers"],
    [tmx("wide", 1, ""), 'width cannot be "wide"'],
    [tmx(1, 1, "", 'infinite="1"'), "nothing on it"],
    [tmx(1, 1, "<layer>"), "not valid XML"],
    [tmx(1, 1, "<group>".repeat(1e5) + "</group>".repeat(1e5)), "nested too deeply"],
    [`<!DOCTYPE map [<!ENTITY a "1">]>${tmx("&a;", 1, "").slice(38)}`, "not valid XML"],
    ["<tileset/>", 'the root "tileset"'],
  ];
  for (const [file, cause] of cases) await expect(open(file, "a.tmx")).rejects.toThrow(cause);
});

Deno.test("a damaged Tiled map is read or refused, and never crashes", async () => {
  const polygon = [{ x: 0, y: 0 }, { x: 9, y: 0 }, { x: 0, y: 9 }];
  const files = [
    tmx(
      2,
      1,
      `<tileset firstgid="1"><tile id="0" type="a"/></tileset>${packedLayer([1, 2], "zstd")}` +
        objectLayer('<object x="1" y="2"><polygon points="0,0 9,0 0,9"/></object>'),
    ),
    tmj(2, 1, [{ type: "tilelayer", data: [1, 2] }, {
      type: "objectgroup",
      objects: [{ polygon }],
    }]),
  ];
  for (const file of files) await survivesDamage(Buffer.from(file), (bytes) => open(bytes, "map"));
});
