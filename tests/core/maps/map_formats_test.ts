import { Buffer } from "node:buffer";
import { expect, Screen } from "gridbench";
import { encodeMap, parseMapFile } from "../../../core/maps/map_formats.ts";
import { mapToScreen } from "../../../core/maps/map_source.ts";
import { survivesDamage } from "../../support/altered_bytes.ts";

const read = async (file, name = "map.txt") =>
  mapToScreen((await parseMapFile(Buffer.from(file), name)).map);
const textOf = async (file, name?) => (await read(file, name)).toText();

const MAP = "╔══╗\n║@.║\n ##\n", SHOWN = "╔══╗\n║@.║\n ## \n";

Deno.test("a text map is the same however it was saved", async () => {
  const forms = [
    MAP,
    MAP.trimEnd(),
    `\ufeff${MAP.replaceAll("\n", "\r\n")}`,
    MAP.replaceAll("\n", "\r"),
    `\n  \n${MAP.replaceAll("\n", " \t\n")}\n\n`,
    `\n${MAP.replace(/^/gm, "      ")}`,
    "\t╔══╗\n        ║@.║\n\t ##",
    Buffer.from(`\ufeff${MAP}`, "utf16le"),
    Buffer.from("c9cdcdbb0d0aba402eba0d0a2023230d0a1a", "hex"),
  ];
  for (const form of forms) expect(await textOf(form)).toBe(SHOWN);
});

Deno.test("a blank row inside a map stays, and DOS control codes are glyphs", async () => {
  expect(await textOf("#\x01\n\ne\u0301\x7f")).toBe("#☺\n  \né⌂\n");
});

Deno.test("what is no text map is refused by name", async () => {
  const cases = [
    [" \n\n", "it is empty"],
    ["ab\0\x01\x02\xff\0", "it is not text"],
    ["\x1b[31m##", "ANSI escape codes"],
    ["<!DOCTYPE html><p>", "an HTML page"],
    ["{\\rtf1\\ansi ###}", "rich text"],
    [Buffer.from("89504e470d0a1a0a0000000d49", "hex"), "a PNG image"],
    ["#".repeat(20_000), "over the limit"],
    [`${"#".repeat(9000)}${"\n#".repeat(9000)}`, "over the limit"],
  ];
  for (const [file, why] of cases) await expect(read(file)).rejects.toThrow(why);
});

const ROWS = [{ Tiles: [{ Passable: false }, { Passable: true }] }, {
  Tiles: [{ Passable: true }],
}];

Deno.test("a tile map is a list of rows, bare or in an object, in any letter case", async () => {
  for (const document of [ROWS, { Rows: ROWS }, { Name: "x", Level: ROWS }]) {
    const json = JSON.stringify(document, null, 2);
    for (const form of [json, json.toLowerCase(), `\ufeff${json}`, Buffer.from(json, "utf16le")]) {
      expect(await textOf(form, "MAP.JSON")).toBe("#.\n.#\n");
    }
    expect(await textOf(json, "level.map")).toBe("#.\n.#\n");
  }
});

Deno.test("a tile map's error names the tile", async () => {
  const cases = [
    ['[{"Tiles":[{"Passable":true},{"Passable":"maybe"}]}]', 'row 1, tile 2: "Passable" must be'],
    ['[{"Tiles":[{"Passable":true,"Foreground":"#12"}]}]', "row 1, tile 1: Cannot use #12"],
    ['[{"Tiles":[]},{}]', 'row 2 has no list of "Tiles"'],
    ['{"rules":"cave"}', "no list of rows"],
    ['[{"Tiles":[', "not valid JSON"],
    ['{"Format":"gridbench-map","Version":2,"Rows":[]}', "format version is 2"],
  ];
  for (const [file, why] of cases) await expect(read(file, "a.json")).rejects.toThrow(why);
});

Deno.test("version 1 of our tile map is read and written", async () => {
  const file = Deno.readTextFileSync(
    new URL("../../fixtures/formats/map_v1.json", import.meta.url),
  );
  const screen = await read(file, "a.json");
  expect([screen.get(0, 0), screen.get(1, 0)]).toEqual([
    { glyph: "║", fg: 0x102030, bg: 0 },
    { glyph: "@", fg: 0xffffff, bg: 0x80 },
  ]);
  expect(await encodeMap(screen, "a.json")).toBe(file);
  expect(await textOf(file.replace("false", "true"), "a.json")).toBe(".@\n");
});

Deno.test("glyphs and a file's name stay text in a page", async () => {
  const screen = new Screen(5, 1);
  screen.print(0, 0, "<b>[[f:red]]&a");
  const page = await encodeMap(screen, "<i>.html");
  expect(page).toContain('&#60;b&#62;<span style="color:#ff0000;background:#000000">&#38;a</span>');
  expect(page).toContain("<title>&#60;i&#62;.html</title>");
});

Deno.test("a damaged text or tile map gives a result or our own error", async () => {
  await survivesDamage(Buffer.from(MAP), read);
  await survivesDamage(Buffer.from(`\ufeff${MAP}`, "utf16le"), read);
  await survivesDamage(
    Buffer.from(await encodeMap(MAP, "a.json")),
    (bytes) => read(bytes, "a.json"),
  );
});
