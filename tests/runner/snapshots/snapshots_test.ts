import { join } from "@std/path";
import * as fc from "fast-check";
import { createGame, expect, Screen, UsageError } from "gridbench";
import { unpainted } from "../../../base/text.ts";
import { runScenario } from "../../../runner/run_scenario.ts";
import { SnapshotCheck, type SnapshotMode } from "../../../runner/snapshots/check.ts";
import { renderSnapshot } from "../../../runner/snapshots/render.ts";
import { sideBySide } from "../../../runner/snapshots/side_by_side.ts";
import {
  formatSnapshots,
  parseSnapshots,
  readSnapshots,
  titleOf,
} from "../../../runner/snapshots/snapshot_file.ts";
import { scratchFolder } from "../../support/cli.ts";
import { ROOT } from "../../support/tools.ts";

const FORMAT_1 = '# gridbench snapshots, format 1\n\n## "walk" "start"\n|#####\n|#@%.#\n|#####\n';
const room = () => createGame({ map: "#####\n#@%.#\n#####" });

function project(files = {}) {
  const folder = scratchFolder(files);
  const check = (mode: SnapshotMode) => new SnapshotCheck(join(folder, "a.ts"), "walk", mode);
  return { check, stored: () => Deno.readTextFileSync(join(folder, "__snapshots__/a.ts.snap")) };
}

Deno.test("a new snapshot is stored as readable text, and then holds", () => {
  const { check, stored } = project();
  check("store").check("start", room());
  expect(stored()).toBe(FORMAT_1);
  check("strict").check("start", room());
});

Deno.test("a version 1 file opens", () => {
  const path = join(ROOT, "tests/fixtures/formats/snapshots_v1.snap");
  expect([...readSnapshots(path)]).toEqual([
    [titleOf('say "hi"', "text"), "## no title\n\n|é"],
    [titleOf("walk", "start"), "#####\n#@%.#\n#####"],
  ]);
});

Deno.test("a changed screen fails and leaves the file alone, until it is updated", () => {
  const { check, stored } = project({ "__snapshots__/a.ts.snap": FORMAT_1 });
  const game = room();
  game.move("east");
  expect(() => check("store").check("start", game)).toThrow("--update");
  expect(stored()).toBe(FORMAT_1);
  check("update").check("start", game);
  expect(stored()).toContain("|#.@.#");
});

Deno.test("a snapshot too large to be read again is not stored", () => {
  const { check, stored } = project({ "__snapshots__/a.ts.snap": FORMAT_1 });
  expect(() => check("store").check("huge", "#".repeat(10e6))).toThrow("limit of 10 MB");
  expect(stored()).toBe(FORMAT_1);
});

Deno.test("a strict run fails on a missing snapshot, and writes none", () => {
  const { check, stored } = project();
  expect(() => check("strict").check("start", room())).toThrow("missing");
  expect(stored).toThrow(Deno.errors.NotFound);
});

Deno.test("a snapshot file holds as editors and git save it", () => {
  const utf16 = new Uint8Array(
    Uint16Array.from(`\ufeff${FORMAT_1}`, (c) => c.charCodeAt(0)).buffer,
  );
  for (
    const saved of [FORMAT_1.replaceAll("\n", " \r\n"), `\ufeff${FORMAT_1}`, FORMAT_1.trim(), utf16]
  ) {
    project({ "__snapshots__/a.ts.snap": saved }).check("strict").check("start", room());
  }
});

Deno.test("a damaged or newer file is refused, also by an update", () => {
  for (
    const [saved, why] of [[`${FORMAT_1}<<<<<<< HEAD\n`, "line 7"], [
      FORMAT_1.replace("1", "2"),
      "format 2",
    ]]
  ) {
    const { check, stored } = project({ "__snapshots__/a.ts.snap": saved });
    expect(() => check("update").check("other", "text")).toThrow(why);
    expect(stored()).toBe(saved);
  }
});

Deno.test("a file over the limit is refused unread", () => {
  const path = join(scratchFolder({ "big.snap": "" }), "big.snap");
  Deno.truncateSync(path, 10e6 + 1);
  expect(() => readSnapshots(path)).toThrow("10 MB");
  expect(() => parseSnapshots(FORMAT_1 + "|\n".repeat(200_000), "a")).toThrow("200000 lines");
});

Deno.test("a name used twice, an unknown option and a wrong subject are refused", () => {
  const check = project().check("store");
  check.check("once", "text");
  expect(() => check.check("once", "text")).toThrow("twice");
  expect(() => check.check("a", room(), { colors: true })).toThrow('"colors"');
  expect(() => check.check("b", () => {})).toThrow("Pass a game");
});

Deno.test("any names and text come back from the file as they went in", () => {
  const text = fc.array(
    fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("\n", "\r", "## ", "|")),
  )
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(text, text, (name, content) => {
      const snapshots = new Map([[titleOf(name, name), renderSnapshot(content)]]);
      expect([...parseSnapshots(formatSnapshots(snapshots), "f")]).toEqual([...snapshots]);
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("a cut or altered file gives snapshots or our own error", () => {
  fc.assert(
    fc.property(fc.nat(FORMAT_1.length), fc.nat(9), fc.string(), (at, cut, put) => {
      try {
        parseSnapshots(FORMAT_1.slice(0, at) + put + FORMAT_1.slice(at + cut), "f");
      } catch (error) {
        expect(error).toBeInstanceOf(UsageError);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("colours count only when asked for, and each pair keeps its letter", () => {
  const screen = new Screen(3, 1);
  ["red", "lime", "blue"].forEach((fg, x) => screen.set(x, 0, { glyph: "o", fg }));
  const before = renderSnapshot(screen, { colours: true });
  expect(before).toContain("abc\n\na = #ff0000 on #000000\nb = #00ff00 on #000000");
  screen.set(0, 0, { fg: "blue" });
  expect(renderSnapshot(screen)).toBe("ooo");
  expect(renderSnapshot(screen, { colours: true }, before)).toContain("\ncbc\n");
});

Deno.test("a channel's snapshot lists each change of state", async () => {
  let text = "", timed = "";
  await runScenario({
    name: "it",
    async body(bench) {
      const lamp = (await bench.board()).pwm(9);
      for (const level of [0.25, 0.25, 1]) lamp.set(level);
      text = renderSnapshot(lamp);
      await bench.sleep("500ms");
      lamp.set(0);
      timed = renderSnapshot(lamp, { times: true });
    },
  }, { seed: 1, device: "uno" });
  expect(text).toMatch(/^(0%\n)?25%\n100%$/);
  // The commands before the sleep take a few milliseconds on the line.
  expect(timed).toMatch(/ 0 ms {2}100%\n +5[0-2]\d ms {2}0%$/);
});

Deno.test("a mismatch shows both grids, with the changed cells marked", () => {
  expect(unpainted(sideBySide("#####\n#@%.#", "#####\n#.@.#\n#")).split("\n")).toEqual([
    "  expected │ actual",
    "0 #####    │ #####",
    "1 #@%.#    │ #.@.#",
    "   ^^      │  ^^",
    "2          │ #",
    "  ^        │ ^",
    "3 cells differ",
  ]);
});

Deno.test("grids too large to show whole are cut to the change", () => {
  const rows = Array(200).fill(".".repeat(200));
  const changed = rows.with(150, `${".".repeat(120)}@${".".repeat(79)}`);
  const lines = unpainted(sideBySide(rows.join("\n"), changed.join("\n"), 80)).split("\n");
  expect(lines.length).toBeLessThan(12);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(80);
  expect(lines.find((line) => line.startsWith("150"))).toContain("@");
});
