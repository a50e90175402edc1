import { join } from "@std/path";
import { encode } from "fast-png";
import { expect } from "gridbench";
import { glyphIndex, parseGlyphSheet } from "../../../core/maps/glyph_sheet.ts";
import { loadGlyphSheet } from "../../../runner/files/load_glyph_sheet.ts";
import { survivesDamage } from "../../support/altered_bytes.ts";
import { SAMPLES, samples, testWith } from "../../support/tools.ts";

/** 16 columns of 2×3 cells, blank but for the filled ones: a white full block by default. */
function sheet({ rows = 16, background = [0, 0, 0, 0], filled = {} }) {
  const cells = { 219: background.map(() => 255), ...filled };
  const data = Array.from(
    { length: 32 * rows * 3 },
    (_, at) => cells[Math.floor(at / 96) * 16 + (at % 32 >> 1)] ?? background,
  );
  return encode({
    width: 32,
    height: rows * 3,
    channels: background.length,
    data: Uint8Array.from(data.flat()),
  });
}

const pixelOf = ({ pixels }, index) => {
  const at = (Math.floor(index / 16) * 96 + index % 16 * 2) * 4;
  return [...pixels.subarray(at, at + 4)];
};

Deno.test("a sheet with more than 256 glyphs is measured by its full block", () => {
  expect(parseGlyphSheet(sheet({ rows: 32 }))).toMatchObject({
    cellWidth: 2,
    cellHeight: 3,
    columns: 16,
    rows: 32,
    coloured: false,
  });
});

Deno.test("an option or the file's name gives the cell size, but not the size of the image", () => {
  const size = (options) => {
    const { cellWidth, cellHeight } = parseGlyphSheet(sheet({}), options);
    return [cellWidth, cellHeight];
  };
  expect(size({ cell: "8x16" })).toEqual([8, 16]);
  expect(size({ fileName: "tiles_1x3.png" })).toEqual([1, 3]);
  expect(size({ fileName: "4x3/tiles_32x48.png" })).toEqual([2, 3]);
  expect(() => size({ cell: [5, 5] })).toThrow("into cells of 5×5");
});

Deno.test("a magenta, black or white background becomes clear", () => {
  const sheets = [
    sheet({ background: [255, 0, 255] }),
    sheet({ background: [0] }),
    sheet({ background: [255, 255, 255], filled: { 219: [0, 0, 0] } }),
  ].map((png) => parseGlyphSheet(png));
  for (const parsed of sheets) {
    expect([pixelOf(parsed, 32)[3], pixelOf(parsed, 219), parsed.coloured]).toEqual([0, [
      255,
      255,
      255,
      255,
    ], false]);
  }
});

Deno.test("coloured tiles are listed, and keep their colours", () => {
  const parsed = parseGlyphSheet(
    sheet({ rows: 17, background: [0, 0, 0], filled: { 65: [99, 99, 99], 260: [200, 80, 0] } }),
  );
  expect(parsed.colouredGlyphs).toEqual([260]);
  expect([pixelOf(parsed, 260), pixelOf(parsed, 65)]).toEqual([[200, 80, 0, 255], [
    255,
    255,
    255,
    99,
  ]]);
});

Deno.test("a glyph's place follows CP437", () => {
  expect([..." ☺@█é龍"].map((glyph) => glyphIndex(glyph.codePointAt(0)))).toEqual([
    32,
    1,
    64,
    219,
    130,
    63,
  ]);
});

Deno.test("a wrong format or a false header is refused", async () => {
  const claiming = (width, height) => {
    const png = sheet({}), view = new DataView(png.buffer, png.byteOffset);
    view.setUint32(16, width);
    view.setUint32(20, height);
    return () => parseGlyphSheet(png);
  };
  expect(() => parseGlyphSheet(new TextEncoder().encode("GIF89a"))).toThrow("another format");
  expect(claiming(50_000, 48)).toThrow("over the limit");
  expect(claiming(4000, 4000)).toThrow("fewer pixels than it claims");
  expect(claiming(1, 1)).toThrow("more data than its size allows");
  await survivesDamage(sheet({}), parseGlyphSheet);
});

testWith(samples, "every public sheet is measured right, with and without its name", async () => {
  const answers = JSON.parse(Deno.readTextFileSync(join(SAMPLES, "fonts/expected.json")));
  expect(answers.length).toBeGreaterThan(0);
  for (const { file, cell: [cellWidth, cellHeight], columns, rows } of answers) {
    for (const options of [{}, { fileName: "font.png" }]) {
      const { pixels: _, ...parsed } = await loadGlyphSheet(join(SAMPLES, "fonts", file), options);
      expect(parsed).toMatchObject({ cellWidth, cellHeight, columns, rows });
    }
  }
});
