import { existsSync } from "node:fs";
import { join } from "@std/path";
import { expect } from "gridbench";
import { cli, readUntil, scratchFolder, startCli } from "../support/cli.ts";
import { FREEZE } from "../support/freeze.ts";
import { testWith, unix } from "../support/tools.ts";

const scriptOf = (body) => `
  import { scenario } from "gridbench";
  scenario("swept", async (bench) => { ${body} });`;

Deno.test("shards from --json and --out merge, with a recording and a command for a failure", async () => {
  const cwd = scratchFolder({
    "a b.ts": scriptOf(`
      console.log("noise");
      bench.game({ map: "#@.#" }).wait(3);
      bench.measure("seed", bench.seed, { max: bench.param("most", 99) });`),
  });
  const sweep = ["sweep", "a b.ts", "--seeds", "1..10", "--set", "most=8", "--jobs", "1"];
  const first = await cli([...sweep, "--shard", "1/2", "--json"], { cwd });
  expect([first.code, JSON.parse(first.stdout).runs]).toEqual([0, 5]);
  Deno.writeTextFileSync(join(cwd, "1.json"), first.stdout);
  expect((await cli([...sweep, "--shard", "2/2", "--out", "2.json"], { cwd })).code).toBe(1);
  Deno.removeSync(join(cwd, ".gridbench"), { recursive: true });

  const merged = await cli(
    ["sweep", "--merge", "1.json", "2.json", "--json", "--csv", "runs.csv"],
    { cwd },
  );
  expect(Deno.readTextFileSync(join(cwd, "runs.csv")).split("\n").slice(10))
    .toEqual(["10,8,failed,Outside its limits: seed,seed,10,,", ""]);
  const { runs, failedSeeds, measurements, variants } = JSON.parse(merged.stdout);
  expect([merged.code, runs, failedSeeds]).toEqual([1, 10, [9, 10]]);
  expect(measurements[0]).toMatchObject({ name: "seed", mean: 5.5, min: 1, max: 10 });
  const [{ reproduce, recording }] = variants[0].firstFailures;
  expect(reproduce).toMatch(/ run .a b\.ts. --seed 9 --set most=8$/);
  expect(existsSync(join(cwd, ".gridbench/recordings", recording))).toBe(true);

  const partial = await cli(["sweep", "--merge", "1.json"], { cwd });
  expect(partial.code).toBe(2);
  expect(partial.stderr).toContain("shard 2/2");
});

Deno.test("a seed that hangs, waiting or busy, loses no other seed", async () => {
  const cwd = scratchFolder({
    "hangs.ts": scriptOf(`
      bench.measure("seed", bench.seed);
      if (bench.seed === 2) await new Promise(() => {});
      if (bench.seed === 4) ${FREEZE}
      // Neither a timer nor a vm timeout can stop this one.
      await 0;
      if (bench.seed === 6) ${FREEZE}`),
  });
  const { code, stdout } = await cli(
    ["sweep", "hangs.ts", "--seeds", "1..8", "--jobs", "2", "--timeout", "1.5s", "--json"],
    { cwd },
  );
  const { runs, failedSeeds, measurements, variants } = JSON.parse(stdout);
  expect([code, runs, failedSeeds, measurements[0].count]).toEqual([1, 8, [2, 4, 6], 5]);
  expect(variants[0].reasons)
    .toEqual([{ message: "Did not finish in 1.5 s (--timeout)", runs: 3, firstSeed: 2 }]);
});

testWith(unix, "Ctrl-C closes the bench and gives the partial result", async () => {
  const cwd = scratchFolder({
    "slow.ts": scriptOf(`
      if (bench.seed < 6) return;
      await bench.board();
      bench.defer(() => Deno.writeTextFileSync("closed", ""));
      console.log("reached");
      await new Promise(() => {});`),
  });
  const child = startCli(["sweep", "slow.ts", "--jobs", "1", "--json"], { cwd });
  await child.stdin.close();
  await readUntil(child.stderr, /reached/);
  child.kill("SIGINT");
  const { code, stdout } = await child.output();
  expect(code).toBe(130);
  expect(JSON.parse(new TextDecoder().decode(stdout)))
    .toMatchObject({ runs: 5, passed: 5, plannedRuns: 100 });
  expect(existsSync(join(cwd, "closed"))).toBe(true);
});

Deno.test("--baseline and compare exit 1 on a regression past the tolerance", async () => {
  const scoring = (score) => scriptOf(`bench.measure("score", ${score}, { better: "higher" });`);
  const cwd = scratchFolder({ "old.ts": scoring(100), "new.ts": scoring(90) });
  const sweep = (script, ...args) => cli(["sweep", script, "--seeds", "1", ...args], { cwd });
  expect((await sweep("old.ts", "--report-file", "base.json")).code).toBe(0);
  expect(existsSync(join(cwd, ".gridbench"))).toBe(false);

  const worse = await sweep("new.ts", "--baseline", "base.json", "--report", "--json");
  expect([worse.code, JSON.parse(worse.stdout).runs]).toEqual([1, 1]);
  expect(worse.stderr).toMatch(/mean score +100 +90 +-10% +higher +REGRESSED/);

  const compare = async (...args) => (await cli(["compare", ...args], { cwd })).code;
  expect(await compare("base.json", "latest")).toBe(1);
  expect(await compare("base.json", "latest", "--tolerance", "mean score=12,5%")).toBe(0);
  expect(await compare("base.json", "latest", "--tolerance", "10")).toBe(2);
});

Deno.test("a real device is not shared among jobs", async () => {
  const cwd = scratchFolder({ "a.ts": scriptOf("") });
  const { code, stderr } = await cli([
    "sweep",
    "a.ts",
    "--device",
    join(cwd, "port"),
    "--jobs",
    "2",
  ], { cwd });
  expect(code).toBe(2);
  expect(stderr).toContain("among 2 jobs");
});
