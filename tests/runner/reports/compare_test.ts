import { expect } from "gridbench";
import { formatComparison } from "../../../cli/print/comparison_report.ts";
import { judge } from "../../../runner/measurement.ts";
import { compareReports } from "../../../runner/reports/compare.ts";
import { benchmarkEntry, makeReport } from "../../../runner/reports/report.ts";

const blank = makeReport({ command: "serial", scenarios: [] });
const reportOf = (...scenarios) => ({ ...blank, scenarios });
const measuring = (figures, clock?) => reportOf(benchmarkEntry({ name: "echo", clock, figures }));

function verdict(before, after, limits, options?) {
  const [a, b] = [before, after].map((value) => measuring([["x", value, limits]]));
  return compareReports(a, b, options).scenarios[0].measurements[0].verdict;
}

Deno.test("limits tell which direction is better", () => {
  const better = (limits) => judge("x", 1, limits).better;
  expect(better({ min: 0 })).toBe("higher");
  expect(better({ max: 2 })).toBe("lower");
  expect(better({ near: 1, within: "1%" })).toBe("nearer");
  expect(better({ min: 0, max: 2 })).toBeUndefined();
  expect(better({})).toBeUndefined();
  expect(better({ min: 0, better: "lower" })).toBe("lower");
});

Deno.test("limits that mean nothing are refused", () => {
  const refused = [
    { better: "bigger" },
    { min: NaN },
    { max: "5" },
    { near: 1 },
    { near: 1, within: -1 },
    { near: 1, within: "wide" },
    { unit: 5 },
    { minimum: 1 },
    null,
    5,
  ];
  for (const limits of refused) expect(() => judge("x", 1, limits)).toThrow(/^Cannot measure "x"/);
});

Deno.test("a figure regresses only in its worse direction, and only past the tolerance", () => {
  const higher = { better: "higher" };
  expect([94, 95, 105, 106].map((after) => verdict(100, after, higher)))
    .toEqual(["regressed", "same", "same", "improved"]);
  expect([94, 95, 105, 106].map((after) => verdict(100, after, { better: "lower" })))
    .toEqual(["improved", "same", "same", "regressed"]);
  expect(verdict(100, 50, {})).toBe("changed");
  expect(verdict(-100, -110, higher)).toBe("regressed");
  expect(verdict(100, 94, higher, { tolerance: 0.1 })).toBe("same");
  expect(verdict(100, 99.999, higher, { tolerance: 0 })).toBe("regressed");
  // In binary, 0.33 − 0.3 is a little over 0.03.
  expect(verdict(0.3, 0.33, { better: "lower" }, { tolerance: 0.1 })).toBe("same");
});

Deno.test("a figure with a target regresses by moving away from it, to either side", () => {
  const limits = { near: 100, within: 50 };
  expect([90, 110, 99].map((after) => verdict(101, after, limits)))
    .toEqual(["regressed", "regressed", "same"]);
  expect(verdict(120, 101, limits)).toBe("improved");
});

Deno.test("no tolerance excuses a first lost byte, a broken limit or a NaN", () => {
  const lenient = { tolerance: 10 };
  expect(verdict(0, 1, { better: "lower" }, lenient)).toBe("regressed");
  expect(verdict(100, 101, { min: 0, max: 100 }, lenient)).toBe("regressed");
  expect(verdict(1, NaN, {}, lenient)).toBe("regressed");
  expect(verdict(1, Infinity, { better: "higher" }, lenient)).toBe("regressed");
  expect(verdict(NaN, NaN, {})).toBe("same");
  expect(verdict(NaN, 1, {})).toBe("improved");
});

Deno.test("one measurement can have its own tolerance, if it exists", () => {
  const options = (name) => ({ tolerances: new Map([[name, 0.5]]) });
  expect(verdict(100, 60, { min: 0 }, options("x"))).toBe("same");
  expect(() => verdict(100, 60, { min: 0 }, options("y"))).toThrow('measurement "y"');
  expect(() => verdict(100, 60, {}, { tolerance: NaN })).toThrow("tolerance");
});

Deno.test("an emulated figure is compared with a real one only on request", () => {
  const [emulated, real] = ["emulated", "wall"].map((clock) => measuring([["x", 1]], clock));
  expect(() => compareReports(emulated, real)).toThrow("--mix-clocks");
  expect(() => compareReports(real, emulated)).toThrow("--mix-clocks");
  expect(compareReports(emulated, real, { mixClocks: true }).regressions).toBe(0);
});

Deno.test("figures pair up by name, unit and order", () => {
  const { scenarios: [{ measurements }], regressions } = compareReports(
    measuring([["a", 1], ["gone", 2], ["a", 3], ["t", 1, { unit: "s" }]]),
    measuring([["t", 1000, { unit: "ms", better: "lower" }], ["a", 1], ["a", 6]]),
  );
  expect(measurements.map(({ name, verdict, change }) => [name, verdict, change])).toEqual([
    ["t", "new", undefined],
    ["a", "same", 0],
    ["a", "changed", 1],
    ["gone", "missing", undefined],
    ["t", "missing", undefined],
  ]);
  expect(regressions).toBe(0);
});

Deno.test("a scenario that stops passing is a regression, and unrelated runs are refused", () => {
  const entry = (name, outcome) => ({ name, outcome, seed: 1, measurements: [], warnings: [] });
  const before = reportOf(entry("a", "passed"), entry("b", "failed"));
  expect(compareReports(before, reportOf(entry("a", "error"))).regressions).toBe(1);
  expect(compareReports(before, reportOf(entry("b", "error"))).regressions).toBe(0);
  expect(() => compareReports(before, reportOf(entry("c", "passed")))).toThrow("in common");
});

Deno.test("a printed comparison shows the change and notes, and no name's control codes", () => {
  const [a, b] = [200, 150].map((value) =>
    measuring([["rate\x1b[2J", value, { min: 0, unit: "\x07" }]])
  );
  const text = formatComparison(compareReports(a, { ...b, device: "uno\x1b]0;", seed: 7 }))
    .replace(/\p{Cc}\[\d+m/gu, "");
  expect(text).toMatch(/rate\\u001b\[2J +200 +150 .* -25% +higher +REGRESSED/);
  expect(text).toContain("The seed was none and is 7.");
  expect(text.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
});

Deno.test("a rounding error is no change, even with no tolerance", () => {
  const [a, b] = [0.3, 0.1 + 0.2].map((value) => measuring([["rate", value, { max: 1 }]]));
  const exactly = { tolerance: 0 };
  expect(compareReports(a, b, exactly).scenarios[0].measurements[0])
    .toMatchObject({ change: 0, verdict: "same" });
  expect(verdict(0.3, 0.3000000001, { max: 1 }, exactly)).toBe("regressed");
  // A whole number, such as a hash, is exact.
  expect(verdict(2 ** 52, 2 ** 52 + 1, {}, exactly)).toBe("changed");
  expect(verdict(3, Infinity, {}, exactly)).toBe("regressed");
  expect(formatComparison(compareReports(a, b))).toMatch(/0\.3 +0\.3 +0% /);
});
