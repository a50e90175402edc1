import { join } from "@std/path";
import * as fc from "fast-check";
import { expect, parseRecording, UsageError, verifyRecording } from "gridbench";
import { formatSweep } from "../../../cli/print/sweep_report.ts";
import { parseDocument } from "../../../runner/reports/document.ts";
import { toExactJson } from "../../../runner/reports/exact_json.ts";
import { parseVariants } from "../../../runner/sweep/plan.ts";
import { readShard, SWEEP } from "../../../runner/sweep/read_shard.ts";
import { runsToCsv } from "../../../runner/sweep/runs_csv.ts";
import { mergeShards, originOf, shardData } from "../../../runner/sweep/shards.ts";
import { summarise } from "../../../runner/sweep/summary.ts";
import { runSweep } from "../../../runner/sweep/sweep.ts";
import { exitCodeOfSweep } from "../../../runner/sweep/verdict.ts";
import { scratchFolder } from "../../support/cli.ts";
import { ROOT } from "../../support/tools.ts";

const FIXTURE = join(ROOT, "tests/fixtures/formats/sweep_shard_v1.json");

const script = join(
  scratchFolder({
    "seeds.ts": `
      import { scenario } from "gridbench";
      scenario("arithmetic", async (bench) => {
        const { seed } = bench;
        const divisor = bench.param("divisor", 10);
        bench.game({ map: "#@.#" }).wait(seed % 7);
        // Uneven runs finish out of order.
        if (seed % 16 === 1) await bench.sleep("20ms");
        bench.measure("seed", seed);
        bench.measure("remainder", seed % divisor, { min: 1 });
        if (seed > 50) bench.measure("inverse", 1 / seed);
      });
      scenario("faults", async (bench) => {
        const { seed } = bench;
        bench.measure("seed", seed);
        if (seed === 2) throw new Error("broken");
        if (seed === 4) Promise.reject(new Error("forgotten"));
        if (seed === 6) Deno.exit(0);
        if (seed === 8) bench.measure("nothing", NaN);
      });
      scenario("=hostile\\x1b[2J", (bench) => {
        bench.measure("=1+1\\x1b[2J", -1, { unit: "@\\x07" });
        throw new Error("+cmd\\x1b]0;");
      });
      scenario("endless names", (bench) => void bench.measure("seed " + bench.seed, 1));
    `,
  }),
  "seeds.ts",
);

function sweep(filter, last, { set = [], ...options } = {}) {
  const plan = { seeds: { first: 1, last }, variants: parseVariants(set) };
  return runSweep({ script, filter, plan, device: "uno", recordings: 2, jobs: 1, ...options });
}

const summaryOf = (result) => summarise(result, (run) => ({ reproduce: `run ${run}` }));

const set = ["divisor=10,4"];
let whole;
const wholeSweep = () => whole ??= sweep("arithmetic", 100, { set });

let shards;
/** The three shards of the whole sweep, as they come back from their files. */
const shardFiles = () =>
  shards ??= Promise.all([1, 2, 3].map(async (index) => {
    const shard = { index, count: 3 };
    const result = await sweep("arithmetic", 100, { set, shard });
    const data = shardData(result, shard, await originOf(script));
    const text = toExactJson({ format: "gridbench-sweep", version: 1, shard: data });
    return { path: `${index}.json`, shard: parseDocument(text, "", SWEEP).shard };
  }));

Deno.test("a sweep counts, measures and compares its variants on the same seeds", async () => {
  const summary = summaryOf(await wholeSweep());
  const [tens, fours] = summary.variants;
  expect(tens).toMatchObject({ params: { divisor: 10 }, runs: 100, failed: 10, passRate: 0.9 });
  expect(tens.failedSeeds).toEqual([10, 20, 30, 40, 50, 60, 70, 80, 90, 100]);
  expect(tens.reasons).toEqual([{
    message: "Outside its limits: remainder",
    runs: 10,
    firstSeed: 10,
  }]);
  expect(tens.measurements[0]).toMatchObject({ mean: 50.5, min: 1, max: 100, maxSeed: 100 });
  expect(tens.measurements.map(({ count, outsideLimits }) => [count, outsideLimits]))
    .toEqual([[100, 0], [100, 10], [50, 0]]);
  // 25 multiples of 4, 10 of 10, and 5 of both.
  expect(fours).toMatchObject({ passRate: 0.75, againstFirst: { gained: 5, lost: 20 } });
  expect([summary.runs, summary.failedSeeds.length]).toEqual([200, 30]);
  expect([1, 0.76, 0.75].map((least) => exitCodeOfSweep(summary, least))).toEqual([1, 1, 0]);
  expect(formatSweep(summary)).toMatch(/divisor=4 +75\.0% +65\.7% to 82\.5% +\+5 −20 seeds/);
});

Deno.test("the first failures of each variant are recorded, and replay", async () => {
  const turns = (await wholeSweep()).tally.recordings()
    .map(([, text]) => verifyRecording(parseRecording(text)));
  expect(turns.map(({ turns, mismatch }) => mismatch ?? turns)).toEqual([10 % 7, 20 % 7, 4, 8 % 7]);
});

Deno.test("results are identical at any number of jobs", async () => {
  const [one, three] = [await wholeSweep(), await sweep("arithmetic", 100, { set, jobs: 3 })];
  expect(toExactJson(summaryOf(three))).toBe(toExactJson(summaryOf(one)));
  expect(three.tally.recordings()).toEqual(one.tally.recordings());
});

Deno.test("a seed that throws, forgets a promise or exits loses no other seed", async () => {
  const summary = summaryOf(await sweep("faults", 10));
  expect(summary).toMatchObject({ runs: 10, passed: 6, failed: 1, failedSeeds: [2, 4, 6, 8] });
  expect(summary.variants[0].reasons.map(({ message }) => message).join("\n"))
    .toMatch(/^broken .*seeds\.ts:\d+\)\nforgotten.*\n.*Deno\.exit.*\n.*nothing$/);
  expect(summary.measurements[1]).toMatchObject({ count: 0, notFinite: 1 });
  expect(exitCodeOfSweep(summary, 0)).toBe(1);
});

Deno.test("a misspelt parameter or an unclear choice of scenario is refused", async () => {
  await expect(sweep("arithmetic", 3, { set: ["divsor=1,2"] })).rejects.toThrow('"divsor"');
  await expect(sweep(undefined, 3)).rejects.toThrow('--filter: "arithmetic", "faults"');
});

Deno.test("a sweep that reaches a limit keeps its results so far", async () => {
  const { tally, problem } = await sweep("endless", 5000);
  expect(problem).toContain("1000 different measurements");
  expect(tally.size).toBeGreaterThan(0);
  expect(tally.size).toBeLessThanOrEqual(1000);
});

Deno.test("names and messages stay text in the terminal and in CSV", async () => {
  const result = await sweep("hostile", 1);
  const printed = formatSweep(summaryOf(result)).replace(/\n|\p{Cc}\[\d+m/gu, "");
  expect(printed).toContain("=hostile\\u001b[2J");
  expect(printed).not.toMatch(/\p{Cc}/u);
  expect([...runsToCsv(result.tally)].join(""))
    .toMatch(/^seed,outcome,reason,measurement,value,unit,clock\n1,error,"'\+cmd.*,'=1\+1.*,-1,'@/);
});

Deno.test("merged shards, in any order, equal the whole sweep", async () => {
  const [first, second, third] = await shardFiles();
  const merged = await mergeShards([third, first, second], 2);
  expect(merged.problem).toBeUndefined();
  expect(toExactJson(summaryOf(merged))).toBe(toExactJson(summaryOf(await wholeSweep())));
  expect(merged.tally.recordings()).toEqual((await wholeSweep()).tally.recordings());
});

Deno.test("merging says which shards are missing or cut short", async () => {
  const [first, second, third] = await shardFiles();
  const merged = await mergeShards([first, third], 2);
  expect(merged.problem).toContain("seeds 34..66 are missing (shard 2/3)");
  expect(formatSweep(summaryOf(merged))).toContain("Partial result: 134 of 200 runs");

  const cut = structuredClone(second);
  cut.shard.records.rows.length = 10;
  expect((await mergeShards([first, cut, third], 2)).problem).toContain(
    "2.json stopped after 10 of its 66",
  );
});

Deno.test("merging refuses shards that overlap or come from different sweeps", async () => {
  const [first, second] = await shardFiles();
  const altered = (file, change) => ({ ...file, shard: { ...file.shard, ...change } });
  await expect(mergeShards([first, second, first], 2)).rejects.toThrow("overlap in seeds 1..33");
  await expect(mergeShards([second, altered(first, { count: 2 })], 2)).rejects
    .toThrow("overlap in seeds 34..50");
  const { plan, versions } = second.shard;
  const changes = [
    { scenario: "other" },
    { scriptHash: "0" },
    { device: "loop" },
    { commit: "b" },
    { versions: { ...versions, gridbench: "99.0.0" } },
    { plan: { ...plan, seeds: { first: 2, last: 101 } } },
    { plan: { ...plan, variants: plan.variants.toReversed() } },
  ];
  for (const change of changes) {
    await expect(mergeShards([altered(first, { commit: "a" }), altered(second, change)], 2)).rejects
      .toThrow("different sweeps");
  }
});

Deno.test("a version 1 shard opens", async () => {
  const summary = summaryOf(await mergeShards([await readShard(FIXTURE)], 2));
  expect(summary).toMatchObject({ runs: 3, plannedRuns: 6, failedSeeds: [2] });
  expect(summary.measurements[0]).toMatchObject({ count: 2, notFinite: 1, min: -1, max: 1 });
});

Deno.test("a file that would swell in memory is refused before it is parsed", () => {
  expect(() => parseDocument("[".repeat(3e6 + 1), "a", SWEEP)).toThrow("3 million lists");
});

Deno.test("one run may not bring over 100,000 values", async () => {
  const file = await readShard(FIXTURE);
  file.shard.records.rows[0] = Array(2 + 2 * 100_001).fill(0);
  await expect(mergeShards([file], 2)).rejects.toThrow("values of one run");
});

Deno.test("an altered shard is refused by our own error, or can be merged and printed", async () => {
  const junk = fc.constantFrom("", "null", "0", "1", "7", "-1", "0.5", "1e15", '"NaN"', "[]", "{}");
  const text = Deno.readTextFileSync(FIXTURE);
  const tokens = text.slice(text.indexOf('"shard"')).split(/("[^"]*"|[\d.]+)/);
  await fc.assert(
    fc.asyncProperty(fc.nat(tokens.length - 1), junk, async (place, replacement) => {
      const altered = text.slice(0, text.indexOf('"shard"')) +
        tokens.with(place, replacement).join("");
      try {
        const { shard } = parseDocument(altered, "a", SWEEP);
        if (shard) formatSweep(summaryOf(await mergeShards([{ path: "a", shard }], 2)));
      } catch (error) {
        expect(error).toBeInstanceOf(UsageError);
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});
