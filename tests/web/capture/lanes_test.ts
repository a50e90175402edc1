import * as fc from "fast-check";
import { expect } from "gridbench";
import { Extremes } from "../../../web/capture/extremes.ts";
import { edgesLane, plotLane } from "../../../web/capture/lanes.ts";
import { OpenCapture } from "../../../web/capture/open_capture.ts";
import { spansOf } from "../../../web/capture/spans.ts";

const SEEDED = { seed: 1, numRuns: 100 };

Deno.test("the extremes of any stretch are those that a walk through it finds", () => {
  const values = Array.from({ length: 9001 }, (_, at) => Math.sin(at * at));
  const extremes = new Extremes(values.length, (at) => values[at]);
  const stretch = fc.uniqueArray(fc.nat(values.length), { minLength: 2, maxLength: 2 });
  const agrees = (ends) => {
    const [first, after] = ends.toSorted((a, b) => a - b), part = values.slice(first, after);
    expect(extremes.between(first, after)).toEqual([Math.min(...part), Math.max(...part)]);
  };
  fc.assert(fc.property(stretch, agrees), { ...SEEDED, examples: [[[0, 4096]], [[0, 9001]]] });
});

Deno.test("any view has every edge in it once, in at most one run a column", () => {
  const times = fc.uniqueArray(fc.nat(1000), { size: "large" });
  const views = [fc.nat(1000), fc.integer({ min: 1, max: 1000 }), fc.integer({ min: 1, max: 40 })];
  const holds = (unsorted, start, length, columns) => {
    const edges = unsorted.toSorted((a, b) => a - b), end = start + length;
    const { runs, high } = edgesLane({ name: "a", initial: false, edges })
      .picture({ start, end, columns });
    expect(runs.reduce((sum, [, , count]) => sum + count, 0))
      .toBe(edges.filter((time) => time >= start && time <= end).length);
    expect(high).toBe(edges.filter((time) => time < start).length % 2 === 1);
    expect(runs.length).toBeLessThanOrEqual(columns + 1);
  };
  fc.assert(fc.property(times, ...views, holds), SEEDED);
});

Deno.test("one bad period in a million shows in its column, and a picture reads few of them", () => {
  let reads = 0;
  const periods = { length: 1e6, start: (at) => (reads++, at), end: (at) => at + 1 };
  const value = (at) => (reads++, at === 654_321 ? 9 : 5);
  const lane = plotLane({ name: "a", aspect: "duty" }, periods, value, String);
  reads = 0;
  const { runs, range } = lane.picture({ start: 0, end: 1e6, columns: 100 });
  expect(range).toEqual(["5", "9"]);
  expect(runs.filter(([, , , most]) => most > 0)).toEqual([[65, 66, 0, 1000]]);
  expect(reads).toBeLessThan(10_000);
});

Deno.test("a stretch with no known level is neither high nor low", () => {
  const unknown = [{ from: 2, to: 3 }, { from: 8, to: Infinity }];
  const lane = edgesLane({ name: "a", initial: true, edges: [1, 4, 6], unknown });
  expect([0.5, 1.5, 2.5, 3.5, 5, 7, 9].map(lane.reading))
    .toEqual(["high", "low", "unknown", "low", "high for 2 s", "low", "unknown"]);
  expect(lane.picture({ start: 0, end: 10, columns: 10 }).unknown).toEqual([[2, 3], [8, 18]]);
});

Deno.test("jumps count from a time, and go round at either end", () => {
  const spans = spansOf([2, 4, 6].map((start) => ({ start, end: start + 1 })));
  const marks = [{ noun: "pause", tone: "warn", spans, usual: 1 }];
  const lanes = [edgesLane({ name: "a", initial: true, edges: [] }, "edges", marks)];
  const capture = new OpenCapture({ trace: { start: 0, end: 9, resolution: 1 }, lanes });
  const jumps = [[3, 0], [3, -1], [0, -1], [7, 0]];
  expect(jumps.map(([time, step]) => capture.mark(0, time, step).start)).toEqual([4, 2, 6, 2]);
  expect(capture.mark(1, 0, 0)).toBeUndefined();
});
