import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { deflateSync, gunzipSync, gzipSync } from "node:zlib";
import { join } from "@std/path";
import { expect, loadPicture, Picture, Screen } from "gridbench";
import { encodeXp, parseXp } from "../../../core/maps/xp.ts";
import { glyphIndex } from "../../../core/text/cp437.ts";
import { survivesDamage } from "../../support/altered_bytes.ts";
import { SAMPLES, samples, testWith } from "../../support/tools.ts";

const ints = (...values) => Buffer.from(Int32Array.from(values).buffer);
const cell = (glyph, fg, bg) => Buffer.concat([ints(glyph), Buffer.from(fg + bg, "hex")]);
const sha256 = (data) => createHash("sha256").update(data).digest("hex");

// Two layers of 2×2, column by column. The upper one's "X" is on the transparent background.
const LAYERS = Buffer.concat([
  ints(2, 2, 2),
  ...[65, 66, 0, 300].map((glyph) => cell(glyph, "010203", "040506")),
  ints(2, 2),
  cell(88, "ffffff", "ff00ff"),
  cell(1, "0a0b0c", "0d0e0f"),
  cell(0, "000000", "ff00ff"),
  cell(0, "000000", "ff00ff"),
]);
const FILE = Buffer.concat([ints(-1), LAYERS]);

Deno.test("gzip, zlib, uncompressed and unversioned files give the same picture", async () => {
  for (const bytes of [FILE, LAYERS]) {
    for (
      const file of [bytes, gzipSync(bytes), deflateSync(bytes), deflateSync(bytes, { level: 0 })]
    ) {
      expect(gunzipSync(await encodeXp(await parseXp(file))).equals(FILE)).toBe(true);
    }
  }
});

Deno.test("flattening draws upper layers over lower ones, but for their transparent cells", async () => {
  const screen = (await parseXp(FILE)).flatten();
  expect(screen.get(0, 0)).toEqual({ glyph: "A", fg: 0x010203, bg: 0x040506 });
  expect(screen.get(0, 1)).toEqual({ glyph: "☺", fg: 0x0a0b0c, bg: 0x0d0e0f });
  expect(screen.get(1, 0).glyph).toBe(" ");
  expect(glyphIndex(screen.glyphs[3])).toBe(300);
  expect(new Picture(1, 1).flatten().get(0, 0)).toMatchObject({ glyph: " ", bg: 0 });
});

Deno.test("cells that are set are written as the format lays them out", async () => {
  const picture = new Picture(1, 2, 9);
  picture.layers[8].set(0, 1, { glyph: "█", fg: "#010203" });
  picture.layers[8].set(0, 0, { glyph: 70_000, fg: 0, transparent: true });
  const bytes = gunzipSync(await encodeXp(picture));
  expect(bytes.length).toBe(8 + 9 * 28);
  expect(bytes.subarray(0, 8)).toEqual(ints(-1, 9));
  expect(bytes.subarray(-28)).toEqual(
    Buffer.concat([ints(1, 2), cell(70_000, "000000", "ff00ff"), cell(219, "010203", "000000")]),
  );
  expect(() => picture.addLayer()).toThrow("9 at most");
  expect(() => picture.layers[0].get(1, 0)).toThrow("the picture is 1×2");
  expect(() => picture.layers[0].set(0, 0, { glyph: "龍" })).toThrow("CP437 has no such glyph");
});

Deno.test("copying every cell with get and set loses nothing", async () => {
  const picture = await parseXp(FILE), copy = new Picture(2, 2, 2);
  picture.layers.forEach((layer, at) => {
    for (const [x, y] of [[0, 0], [0, 1], [1, 0], [1, 1]]) {
      copy.layers[at].set(x, y, layer.get(x, y));
    }
  });
  expect(gunzipSync(await encodeXp(copy)).equals(FILE)).toBe(true);
});

Deno.test("a screen's magenta background does not become a hole", () => {
  const screen = new Screen(1, 1);
  screen.set(0, 0, { glyph: "x", bg: "magenta" });
  expect(Picture.fromScreen(screen).flatten().toText()).toBe("x\n");
});

Deno.test("each kind of bad file gets its own error", async () => {
  const zipped = gzipSync(FILE);
  const cases = [
    [Buffer.alloc(0), "it is empty"],
    [FILE.subarray(0, -1), "cut off"],
    [zipped.subarray(0, -9), "cut off"],
    [Buffer.concat([zipped.subarray(0, -8), ints(0), zipped.subarray(-4)]), "damaged"],
    [gzipSync(Buffer.concat([FILE, Buffer.alloc(5e6)])), "longer"],
    [Buffer.from("#####\n#@..#\n#####\n"), "not in REXPaint's format"],
    [ints(-1, 10, 1, 1), "claims 10 layers"],
    [ints(-1, 1, -5, 1), "size of -5×1"],
    [gzipSync(ints(-1, 9, 2500, 2500)), "claims 9 layers of 2500×2500"],
    [gzipSync(ints(-1, 1, 2 ** 30, 2 ** 30)), "over the limit"],
    [gzipSync(ints(-1, 9, 4096, 4096)), "over the limit of 60 million"],
    [Buffer.concat([FILE.subarray(0, 56), ints(4, 1), FILE.subarray(64)]), "differ in size"],
  ];
  for (const [file, why] of cases) await expect(parseXp(file)).rejects.toThrow(why);
});

Deno.test("a damaged picture gives a result or our own error", async () => {
  for (const file of [FILE, gzipSync(FILE), deflateSync(FILE)]) {
    await survivesDamage(file, async (bytes) => (await parseXp(bytes)).flatten());
  }
});

testWith(samples, "every public picture matches an independent reader's answers", async () => {
  const answers = JSON.parse(Deno.readTextFileSync(join(SAMPLES, "xp/expected.json")));
  expect(answers.length).toBeGreaterThan(0);
  for (const { file, width, height, layers, textSha256, inflatedSha256 } of answers) {
    const picture = await loadPicture(join(SAMPLES, "xp", file));
    expect([file, picture.width, picture.height, picture.layers.length]).toEqual([
      file,
      width,
      height,
      layers,
    ]);
    if (textSha256) expect([file, sha256(picture.flatten().toText())]).toEqual([file, textSha256]);
    // A file without a version gains one.
    const written = gunzipSync(await encodeXp(picture));
    expect([sha256(written), sha256(written.subarray(4))]).toContain(inflatedSha256);
  }
});
