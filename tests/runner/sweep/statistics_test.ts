import { expect } from "gridbench";
import { distributionOf, mcNemarP, wilsonInterval } from "../../../runner/sweep/statistics.ts";

Deno.test("the pass rate's interval matches the published Wilson intervals", () => {
  // Newcombe's four examples (Statistics in Medicine 17, 1998); SciPy's binomtest gives the same.
  const published = [
    [81, 263, "0.2553", "0.3662"],
    [15, 148, "0.0624", "0.1605"],
    [0, 20, "0.0000", "0.1611"],
    [1, 29, "0.0061", "0.1718"],
  ] as const;
  for (const [passed, runs, ...expected] of published) {
    const { low, high } = wilsonInterval(passed, runs);
    expect([low.toFixed(4), high.toFixed(4)]).toEqual(expected);
  }
  expect(wilsonInterval(20, 20).high).toBe(1);
  expect(wilsonInterval(20, 20).low).toBeCloseTo(1 - 0.1611, 4);
});

Deno.test("McNemar's test gives the binomial tail, for thousands of seeds too", () => {
  expect(mcNemarP(1, 7)).toBeCloseTo(2 * (1 + 8) / 256, 12);
  expect(mcNemarP(7, 1)).toBe(mcNemarP(1, 7));
  expect([mcNemarP(0, 0), mcNemarP(4, 4)]).toEqual([1, 1]);
  // scipy.stats.binomtest(4900, 10000).pvalue
  expect(mcNemarP(4900, 5100)).toBeCloseTo(0.0465855, 6);
});

Deno.test("a distribution agrees with NumPy's std(ddof=1) and percentile", () => {
  const found = distributionOf(Float64Array.of(9, 4, 2, 4, 5, 7, 4, 5));
  expect(found).toMatchObject({ mean: 5, min: 2, median: 4.5, max: 9 });
  expect(found.stdev).toBeCloseTo(2.138089935, 8);
  expect(found.p5).toBeCloseTo(2.7, 12);
  expect(found.p95).toBeCloseTo(8.3, 12);
});

Deno.test("equal values have exactly their own mean, and no values have none", () => {
  expect(distributionOf(new Float64Array(1000).fill(0.1))).toMatchObject({ mean: 0.1, stdev: 0 });
  expect(distributionOf(new Float64Array())).toMatchObject({ mean: NaN, min: NaN, histogram: [] });
});

Deno.test("whole numbers get bins of equal whole width", () => {
  const binsOf = (length) =>
    distributionOf(Float64Array.from({ length }, (_, index) => index + 1)).histogram;
  expect(binsOf(3)).toEqual([1, 2, 3].map((face) => ({ from: face, to: face, count: 1 })));
  expect(binsOf(100)).toHaveLength(10);
  expect(binsOf(100)[9]).toEqual({ from: 91, to: 100, count: 10 });
});
