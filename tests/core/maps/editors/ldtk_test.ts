// Expected values follow LDtk's description of its JSON.
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { expect } from "gridbench";
import { survivesDamage } from "../../../support/altered_bytes.ts";
import { numbersOf, objectsOf, open } from "./editor_files.ts";

const layer = (__type, [__cWid, __cHei], more) => ({
  __identifier: __type,
  __gridSize: 16,
  layerDefUid: 1,
  ...{ __type, __cWid, __cHei, ...more },
});
const level = (identifier, [width, height], ...layerInstances) => ({
  identifier,
  pxWid: 16 * width,
  pxHei: 16 * height,
  layerInstances,
});
const grid = (name, intGridCsv) => level(name, [2, 1], layer("IntGrid", [2, 1], { intGridCsv }));
const project = (levels, more = {}) => JSON.stringify({ jsonVersion: "1.5.3", levels, ...more });

Deno.test("an IntGrid layer gives its values, in the old form too", async () => {
  const rows = fc.integer({ min: 1, max: 6 }).chain((width) =>
    fc.array(fc.array(fc.nat(4), { minLength: width, maxLength: width }), { minLength: 1 })
  );
  await fc.assert(
    fc.asyncProperty(rows, async (rows) => {
      const size = [rows[0].length, rows.length], intGridCsv = rows.flat();
      const intGrid = intGridCsv.flatMap((value, coordId) =>
        value ? { coordId, v: value - 1 } : []
      );
      for (const cells of [{ intGridCsv }, { intGrid }]) {
        const map = await open(
          project([level("A", size, layer("IntGrid", size, cells))]),
          "a.ldtk",
        );
        expect(numbersOf(map)).toEqual(rows.map((row) => row.map((value) => value || null)));
      }
    }),
    { seed: 4, numRuns: 30 },
  );
});

Deno.test("the first layer is on top, and a coarse grid covers several cells", async () => {
  const fine = layer("IntGrid", [4, 2], { __gridSize: 8, intGridCsv: [0, 5, 0, 0, 0, 0, 0, 0] });
  const coarse = layer("IntGrid", [2, 1], { intGridCsv: [1, 2] });
  const defs = { layers: [{ uid: 1, intGridValues: [{ value: 2, identifier: "water" }] }] };
  const map = await open(project([level("A", [2, 1], fine, coarse)], { defs }), "a.ldtk");
  expect(map.toText()).toBe("1522\n1122\n");
  expect(map.contents.kinds.map(({ names }) => names)).toEqual([[], ["water"], []]);
});

Deno.test("an entity stands on the cell at its pivot, with its tags and fields", async () => {
  const entityInstances = [
    { __identifier: "Chest", px: [32, 16], __pivot: [0, 0], width: 16, height: 16 },
    {
      __identifier: "Giant",
      __tags: ["foe"],
      fieldInstances: [{ __identifier: "hp", __value: 9 }, { __identifier: "loot", __value: [] }],
      ...{ px: [24, 64], __pivot: [0.5, 1], width: 16, height: 48 },
    },
  ];
  const things = layer("Entities", [4, 4], { entityInstances });
  const map = await open(project([level("A", [4, 4], things)]), "a.ldtk");
  expect(objectsOf(map)).toEqual(["Chest 2,1", "Giant/foe 1,3"]);
  expect(map.contents.kinds[1].properties).toEqual({ hp: "9" });
});

Deno.test("a level is chosen by name, in any world or file of its own", async () => {
  const outside = { identifier: "C", layerInstances: null, externalRelPath: "a/C.ldtkl" };
  const worlds = [
    { identifier: "Up", levels: [grid("A", [1, 1]), grid("B", [2, 2])] },
    { identifier: "Down", levels: [grid("A", [3, 3]), outside] },
  ];
  const file = project([], { worlds }), beside = { "a/C.ldtkl": JSON.stringify(grid("C", [4, 4])) };
  const text = async (level, files = beside) =>
    (await open(file, "a.ldtk", { level, beside: files })).toText().trim();
  expect(await Promise.all([undefined, "B", "Down/A", "C"].map((name) => text(name))))
    .toEqual(["11", "22", "33", "44"]);
  expect((await open(beside["a/C.ldtkl"], "C.ldtkl")).toText()).toBe("44\n");
  await expect(text("Down/D")).rejects.toThrow('Cannot find the level "Down/D"');
  await expect(text("C", {})).rejects.toThrow('its level is in "a/C.ldtkl": no such file');
  await expect(open("#", "a.txt", { level: "A" })).rejects.toThrow("no levels to choose from");
});

Deno.test("an LDtk project that is wrong or damaged is refused, and never crashes", async () => {
  await expect(open(project([]), "a.ldtk")).rejects.toThrow("has no level");
  await expect(open(project([grid("A", [1])]), "a.ldtk")).rejects.toThrow("its size needs 2");
  await expect(open(project([level("A", [5000, 5000])]), "a.ldtk")).rejects.toThrow("the limit");
  await survivesDamage(Buffer.from(project([grid("A", [1, 2])])), (bytes) => open(bytes, "a.ldtk"));
});
