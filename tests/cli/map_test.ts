import { Buffer } from "node:buffer";
import { join } from "@std/path";
import { expect, loadMap, loadPicture, saveMap } from "gridbench";
import { cli, scratchFolder } from "../support/cli.ts";
import { emulatedTerminal, feed, linesOf, startInTerminal } from "../support/terminal.ts";
import { ROOT, testWith, unix } from "../support/tools.ts";

const CELLAR = join(ROOT, "scripts/levels/cellar.xp");

Deno.test("map converts a DOS text map, and says how it read it", async () => {
  const cwd = scratchFolder({ "my café.txt": Buffer.from("c9cdbb0d0aba40ba0d0a", "hex") });
  const { code, stdout, stderr } = await cli(["map", "my café.txt", "--out", "a.XP", "--json"], {
    cwd,
  });
  expect([code, JSON.parse(stdout)]).toEqual([0, {
    width: 3,
    height: 2,
    layers: 1,
    format: "text",
    encoding: "cp437",
    out: "a.XP",
  }]);
  expect(stderr).toContain("read as CP437");
  expect((await cli(["map", "a.XP"], { cwd })).stdout).toBe("╔═╗\n║@║\n");
});

testWith(unix, "map shows a picture in colour, cut to the terminal's width", async () => {
  await using terminal = startInTerminal(["map", CELLAR], { columns: 12, rows: 30 });
  expect(await terminal.exited()).toBe(0);
  expect(terminal.screen()).toMatch(/^╔═════════╦═\n║\.{9}║\.\n║\.@/);
  expect(terminal.xterm.buffer.active.getLine(2).getCell(6).getFgColor()).toBe(0xff5040);
  expect(terminal.output).toContain("shows 12 of 34 columns");
});

Deno.test("a picture survives .json, and its glyphs .txt and .ans", async () => {
  const folder = scratchFolder(), picture = await loadPicture(CELLAR), screen = picture.flatten();
  for (const name of ["a.json", "a.txt", "a.ans"]) await saveMap(join(folder, name), picture);
  expect(await loadMap(join(folder, "a.json"))).toEqual(screen);
  expect(Deno.readTextFileSync(join(folder, "a.txt"))).toBe(screen.toText());
  const terminal = emulatedTerminal(40, 12);
  await feed(terminal, Deno.readTextFileSync(join(folder, "a.ans")).replaceAll("\n", "\r\n"));
  expect(linesOf(terminal).join("\n")).toBe(screen.toText());
});

Deno.test("a failed conversion leaves the existing file as it was", async () => {
  const cwd = scratchFolder({ "wide.txt": "#龍#", "old.xp": "old", "old.png": "old" });
  const { code, stderr } = await cli(["map", "wide.txt", "--out", "old.xp"], { cwd });
  expect([code, stderr.split("\n")[0]]).toEqual([
    2,
    'Cannot put "龍" at (1, 0) in a REXPaint picture: CP437 has no such glyph',
  ]);
  await expect(saveMap(join(cwd, "old.png"), "#")).rejects.toThrow(
    "Use .xp, .txt, .ans, .html, .json",
  );
  await expect(loadMap(join(cwd, "old.xp"))).rejects.toThrow(
    `Cannot read ${join(cwd, "old.xp")}: it is cut off`,
  );
  const left = [...Deno.readDirSync(cwd)].map((
    { name },
  ) => [name, Deno.readTextFileSync(join(cwd, name))]);
  expect(Object.fromEntries(left)).toEqual({
    "wide.txt": "#龍#",
    "old.xp": "old",
    "old.png": "old",
  });
});

Deno.test("map lists a Tiled map's numbers, and a legend turns them into a level", async () => {
  const cwd = scratchFolder({});
  Deno.mkdirSync(`${cwd}/sets`);
  Deno.writeTextFileSync(
    `${cwd}/sets/a.tsx`,
    '<tileset><tile id="11" type="Lava&#x9b;"/></tileset>',
  );
  Deno.writeTextFileSync(
    `${cwd}/a.tmx`,
    `<map width="3" height="1" tilewidth="8" tileheight="8">
      <tileset firstgid="1" source="sets/a.tsx"/><tileset firstgid="50" source="sets"/>
      <layer name="ground"><data encoding="csv">1,12,1</data></layer></map>`,
  );
  const shown = await cli(["map", "a.tmx"], { cwd });
  expect(shown.stdout).toMatch(/^1a1\n[^]*\na +12 +Lava\\u009b +ground +1\n/);
  expect(shown.stderr).toContain('The tileset "sets" was not read (it is no ordinary file)');
  const facts = JSON.parse((await cli(["map", "a.tmx", "--json"], { cwd })).stdout);
  expect(facts).toMatchObject({ width: 3, height: 1, format: "tiled" });
  await cli(["map", "a.tmx", "--legend", "1:wall,12:player", "--out", "a.txt"], { cwd });
  expect(Deno.readTextFileSync(`${cwd}/a.txt`)).toBe("#@#\n");
});
