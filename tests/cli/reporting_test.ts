import { existsSync } from "node:fs";
import { join } from "@std/path";
import { expect } from "gridbench";
import { startReporting } from "../../cli/reporting.ts";
import { benchmarkEntry } from "../../runner/reports/report.ts";
import { cli, scratchFolder } from "../support/cli.ts";

const run = { scenarios: [benchmarkEntry({ name: "echo", figures: [["rate", 1]] })] };

Deno.test("options that cannot work are refused before the run", async () => {
  const folder = scratchFolder();
  const refusal = (options) => expect(startReporting("serial", options)).rejects;
  await refusal({ baseline: join(folder, "absent.json") }).toThrow("no such file");
  await refusal({ reportFile: join(folder, "absent/a.json") }).toThrow("no folder");
  await refusal({ reportFile: folder }).toThrow("it is a folder");
  await refusal({ tolerance: { tolerance: 0.1 } }).toThrow("--baseline");
});

Deno.test("an interrupted run never replaces a baseline, and a failed one keeps its exit code", async () => {
  const reportFile = join(scratchFolder(), "base.json");
  const reporting = await startReporting("serial", { reportFile });
  expect([await reporting.finish(run, 130), existsSync(reportFile)]).toEqual([130, false]);
  expect([await reporting.finish(run, 3), existsSync(reportFile)]).toEqual([3, true]);
});

Deno.test("a report that cannot be kept fails only a run that asked for it", async () => {
  const cwd = scratchFolder({
    ".gridbench": "a file in the folder's place",
    "a.ts": 'import { scenario } from "gridbench"; scenario("a", () => {});',
  });
  const unasked = await cli(["run", "a.ts"], { cwd });
  expect(unasked.code).toBe(0);
  expect(unasked.stderr).toContain(".gridbench/reports");
  expect((await cli(["run", "a.ts", "--report"], { cwd })).code).toBe(2);
});
