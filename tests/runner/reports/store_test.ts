import { existsSync } from "node:fs";
import { join } from "@std/path";
import * as fc from "fast-check";
import { expect, UsageError } from "gridbench";
import { formatComparison } from "../../../cli/print/comparison_report.ts";
import { compareReports } from "../../../runner/reports/compare.ts";
import { parseDocument } from "../../../runner/reports/document.ts";
import { filesIn } from "../../../runner/reports/folders.ts";
import { currentCommit } from "../../../runner/reports/provenance.ts";
import { keepRecording } from "../../../runner/reports/recordings.ts";
import { benchmarkEntry, makeReport } from "../../../runner/reports/report.ts";
import { REPORT } from "../../../runner/reports/schema.ts";
import {
  keepReport,
  listReports,
  locateReport,
  readReport,
} from "../../../runner/reports/store.ts";
import { scratchFolder } from "../../support/cli.ts";
import { ROOT, testWith, tool } from "../../support/tools.ts";

const FIXTURE = join(ROOT, "tests/fixtures/formats/report_v1.json");
const fixture = Deno.readTextFileSync(FIXTURE);
const blank = makeReport({ command: "run", scenarios: [] });
const idAt = (count, command = "run") =>
  `20200101-000000-${String(count).padStart(3, "0")}-${command}-abcd`;
const fileOf = (id) => [`${id}.json`, JSON.stringify({ ...blank, id })];

async function refusal(content) {
  const error = await readReport(join(scratchFolder({ "r.json": content }), "r.json"))
    .catch((error) => error);
  expect(error).toBeInstanceOf(UsageError);
  return error.message;
}

Deno.test("a version 1 report opens", async () => {
  const { command, clock, seed, scenarios: [lamp, hero] } = await readReport(FIXTURE);
  expect([command, clock, seed]).toEqual(["run", "emulated", 7]);
  expect(lamp.measurements[0]).toMatchObject({ value: 0.25, near: 0.25, better: "nearer" });
  expect(hero.measurements[0]).toMatchObject({ value: NaN, max: Infinity, passed: false });
  expect(hero.failure.messages).toEqual(["You starve."]);
});

Deno.test("NaN and infinities survive a report, and text that spells them stays text", async () => {
  const figures = [["NaN", NaN], ["up", Infinity], ["down", -Infinity, { min: -Infinity }]];
  const scenarios = [benchmarkEntry({ name: "Infinity", figures })];
  const path = keepReport(makeReport({ command: "pwm", scenarios }), scratchFolder());
  const [{ name, measurements }] = (await readReport(path)).scenarios;
  expect(name).toBe("Infinity");
  expect(measurements.map(({ name, value }) => [name, value]))
    .toEqual([["NaN", NaN], ["up", Infinity], ["down", -Infinity]]);
  expect(measurements[2].min).toBe(-Infinity);
});

Deno.test("a report with any emulated figure is marked emulated", () => {
  const on = (device, clock) => benchmarkEntry({ name: "x", device, clock, figures: [] });
  expect(makeReport({ command: "run", scenarios: [on("loop", "wall"), on("uno", "emulated")] }))
    .toMatchObject({ device: "loop, uno", clock: "emulated" });
  expect(blank).toMatchObject({ device: null, clock: null });
});

Deno.test("a report opens with a BOM, CRLF, or in UTF-16", async () => {
  const text = `\ufeff${fixture.replaceAll("\n", "\r\n")}`;
  const utf16 = new Uint8Array(Uint16Array.from(text, (unit) => unit.charCodeAt(0)).buffer);
  const folder = scratchFolder({ "a.json": text, "b é.json": utf16 });
  for (const name of ["a.json", "b é.json"]) {
    expect(await readReport(join(folder, name))).toEqual(await readReport(FIXTURE));
  }
});

Deno.test("a damaged, foreign, newer or huge report is refused with the cause", async () => {
  expect(await refusal(fixture.slice(0, 400))).toContain("cut off");
  for (const foreign of ["", "null", "[]", '{"scenarios": []}']) {
    expect(await refusal(foreign)).toContain("not a gridbench report");
  }
  expect(await refusal(fixture.replace('"version": 1', '"version": 2'))).toContain("Upgrade");
  expect(await refusal(fixture.replace('"value": 0.25', '"value": null')))
    .toContain("damaged at scenarios.0.measurements.0.value");

  const huge = join(scratchFolder({ "huge.json": "" }), "huge.json");
  Deno.truncateSync(huge, 32_000_001);
  await expect(readReport(huge)).rejects.toThrow("32 MB");
});

Deno.test("an altered report is refused by our own error, or can be compared and printed", () => {
  const junk = fc.constantFrom("", "null", "0", '"', '"NaN"', "[]", "{}", "-1e999", "}", "\0");
  const tokens = fixture.split(/("[^"]*"|[\d.]+)/);
  const original = parseDocument(fixture, "a", REPORT);
  fc.assert(
    fc.property(fc.nat(tokens.length - 1), junk, (place, replacement) => {
      try {
        const report = parseDocument(tokens.with(place, replacement).join(""), "b", REPORT);
        formatComparison(compareReports(original, report));
      } catch (error) {
        expect(error).toBeInstanceOf(UsageError);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("reports are listed newest first, and a damaged one hides no other", async () => {
  const folder = scratchFolder({
    ...Object.fromEntries([idAt(1), idAt(3), idAt(2)].map(fileOf)),
    [`${idAt(4)}.json`]: "{",
  });
  const problems = [];
  const reports = await listReports(folder, { onUnreadable: (why) => problems.push(why) });
  expect(reports.map(({ id }) => id)).toEqual([idAt(3), idAt(2), idAt(1)]);
  expect(problems).toHaveLength(1);
  expect(await listReports(join(folder, "absent"))).toEqual([]);
});

Deno.test("latest and previous name two reports of one command", () => {
  const folder = scratchFolder(Object.fromEntries([idAt(1), idAt(2, "pwm"), idAt(3)].map(fileOf)));
  expect(locateReport("latest", { folder })).toContain(idAt(3));
  expect(locateReport("previous", { folder })).toContain(idAt(1));
  expect(locateReport("latest", { folder, command: "pwm" })).toContain(idAt(2, "pwm"));
  expect(locateReport(idAt(1), { folder })).toBe(`${folder}/${idAt(1)}.json`);
  expect(() => locateReport("previous", { folder, command: "pwm" })).toThrow("only one");
  expect(() => locateReport("latest", { folder, command: "usb" })).toThrow("none");
});

Deno.test("a command's newest 100 reports are kept, and no file that is not ours is deleted", () => {
  const ours = Array.from({ length: 105 }, (_, count) => idAt(100 + count));
  const others = {
    "baseline.json": fileOf(idAt(1))[1],
    [`${idAt(2)}.json`]: "my notes",
    [`${idAt(3)}.json`]: fileOf(idAt(4))[1],
    [`${idAt(5, "pwm")}.json`]: fileOf(idAt(5, "pwm"))[1],
  };
  const folder = scratchFolder({ ...Object.fromEntries(ours.map(fileOf)), ...others });
  keepReport(blank, folder);
  const kept = [...ours.slice(-99), blank.id].map((id) => `${id}.json`);
  expect(filesIn(folder).sort()).toEqual([...kept, ...Object.keys(others)].sort());
});

Deno.test("old recordings past 200 are deleted, unless a user wrote, edited or renamed them", () => {
  const folder = scratchFolder({ "mine-12345678.recording.json": "{}" });
  const keep = (seed) => join(folder, keepRecording(`[${seed}]`, { name: "../É b", seed }, folder));
  const [oldest, edited, renamed, young] = [1, 2, 3, 4].map(keep);
  expect(oldest).toMatch(/[\\/]e-b-seed1-[\da-f]{8}\.recording\.json$/);
  Deno.writeTextFileSync(edited, "[0]");
  const moved = renamed.replace("e-b-seed3", "my-bug");
  Deno.renameSync(renamed, moved);
  const theirs = [edited, moved, join(folder, "mine-12345678.recording.json")];
  for (const path of [oldest, ...theirs]) Deno.utimeSync(path, 1000, 1000);
  Deno.utimeSync(young, Date.now() / 1000 - 60, Date.now() / 1000 - 60);
  keep(5);
  expect(existsSync(oldest)).toBe(true);

  for (let count = 0; count < 200; count++) {
    Deno.writeTextFileSync(join(folder, `newer-${count}-00000000.recording.json`), "");
  }
  keep(6);
  expect(existsSync(oldest)).toBe(false);
  expect([young, ...theirs].filter((path) => !existsSync(path))).toEqual([]);
});

testWith(tool("git"), "a report names the commit, and leaves the checkout clean", () => {
  const cwd = scratchFolder();
  const git = (...args) =>
    new TextDecoder().decode(new Deno.Command("git", { args, cwd }).outputSync().stdout).trim();
  git("init");
  expect(currentCommit(cwd)).toBeNull();
  const settings = ["user.name=a", "user.email=a@example.com", "commit.gpgsign=false"];
  git(...settings.flatMap((setting) => ["-c", setting]), "commit", "--allow-empty", "-m", "Start");
  expect(currentCommit(cwd)).toBe(git("log", "--format=%H"));
  keepReport(blank, join(cwd, ".gridbench/reports"));
  expect(git("status", "--porcelain")).toBe("");
  expect(currentCommit(join(cwd, ".gridbench/reports"))).toBe(git("log", "--format=%H"));
  git("pack-refs", "--all");
  expect(currentCommit(cwd)).toBe(git("log", "--format=%H"));
});
