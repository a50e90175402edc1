import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { expect } from "gridbench";
import { survivesDamage } from "../../../support/altered_bytes.ts";
import { numbersOf, open } from "./editor_files.ts";

const ROOM = "1,1,1,1\n1,0,12,1\n1,1,1,1\n";
const NUMBERS = [[1, 1, 1, 1], [1, 0, 12, 1], [1, 1, 1, 1]];

Deno.test("a 4×3 map of numbers is 4×3, however it was saved", async () => {
  const forms = [
    `\ufeff${ROOM.replaceAll("\n", ",\r\n")}`,
    `sep=;\n${ROOM.replace(/\d+/g, "#$&").replaceAll(",", ";").replace(/#(\d+)/g, "$1,00")}`,
    `"Cellar, first try"\n,,,\na,b,c,d\n${ROOM},,,\nEnd`,
    ROOM.replace(/\d+/g, ' "$&.0"'),
    ROOM.replace(/\d+/g, (number) => Number(number).toExponential(18)),
    ROOM.replace(/^(?=.)/gm, ",,").replaceAll("\n", "\n\n"),
    ",0,1,2,3\n0,1,1,1,1\n1,1,0,12,1\n2,1,1,1,1",
  ];
  for (const form of forms) expect(numbersOf(await open(form, "a.csv"))).toEqual(NUMBERS);
  expect(numbersOf(await open(ROOM, "a.txt"))).toEqual(NUMBERS);
});

Deno.test("any numbers come back, with any delimiter, and -1 is an empty cell", async () => {
  const rows = fc.integer({ min: 1, max: 6 }).chain((width) =>
    fc.array(fc.array(fc.integer({ min: -1, max: 2000 }), { minLength: width, maxLength: width }), {
      minLength: 1,
    })
  );
  await fc.assert(
    fc.asyncProperty(rows, fc.constantFrom(",", ";", "\t", ", "), async (rows, delimiter) => {
      const map = await open(rows.map((row) => row.join(delimiter)).join("\n"), "a.csv");
      expect(numbersOf(map)).toEqual(rows.map((row) => row.map((n) => n < 0 ? null : n)));
    }),
    { seed: 5, numRuns: 60 },
  );
});

Deno.test("the flip bits in Tiled's export are no part of the number", async () => {
  const flipped = 2 ** 31 + 5;
  expect(numbersOf(await open(`${flipped},${flipped | 0}`, "a.csv"))).toEqual([[5, 5]]);
});

Deno.test("a sheet of glyphs, and a text map, stay what they show", async () => {
  expect((await open('#,#,#\n#,@,","\n', "a.csv")).toText()).toBe("###\n#@,\n");
  expect((await open("###\n#@#\n", "a.csv")).toText()).toBe("###\n#@#\n");
  expect((await open("1,1\n1,@\n", "a.txt")).toText()).toBe("1,1\n1,@\n");
});

Deno.test("what is left out or filled in is noted, and what is no number is refused", async () => {
  expect((await open("Cellar\n1,2\n3\n", "a.csv")).contents.notes).toEqual([
    'Left out 1 line of text around the numbers, such as line 1: "Cellar".',
    "Line 3 has fewer numbers than others. The rest are empty cells.",
  ]);
  await expect(open("1,2\n3,1.5\n", "a.csv")).rejects.toThrow('line 2, column 2: "1.5" is no tile');
  await expect(open("name,age\nbat,old\n", "a.csv")).rejects.toThrow("no tile numbers");
  await expect(open(`${"1,".repeat(20_000)}1`, "a.csv")).rejects.toThrow("over the limit");
  await survivesDamage(Buffer.from(`Title\n${ROOM}`), (bytes) => open(bytes, "a.csv"));
});
