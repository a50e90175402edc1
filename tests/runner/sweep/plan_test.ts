import * as fc from "fast-check";
import { expect, UsageError } from "gridbench";
import { parseSeeds, parseShard, parseVariants, runsOf } from "../../../runner/sweep/plan.ts";

Deno.test("seeds are a range with both ends, or one number", () => {
  expect(["1..1000", " -5 .. -2 ", "7"].map(parseSeeds))
    .toEqual([{ first: 1, last: 1000 }, { first: -5, last: -2 }, { first: 7, last: 7 }]);
  for (const text of ["", "9..1", "1..", "1.5..3", "1-5", "a..b", "1..99999999999999999999"]) {
    expect(() => parseSeeds(text)).toThrow(UsageError);
  }
});

Deno.test("shards count from 1", () => {
  expect(parseShard("2/4")).toEqual({ index: 2, count: 4 });
  for (const text of ["0/4", "5/4", "1/0", "2", "a/b"]) {
    expect(() => parseShard(text)).toThrow(UsageError);
  }
});

Deno.test("several --set options give every combination", () => {
  expect(parseVariants([])).toEqual([{}]);
  expect(parseVariants(["a=1, 2", "b=x,y=z"]))
    .toEqual([{ a: "1", b: "x" }, { a: "1", b: "y=z" }, { a: "2", b: "x" }, { a: "2", b: "y=z" }]);
  const many = [..."abcdefghij"].map((name) => `${name}=1,2`);
  for (const assignments of [["a"], ["=1"], ["a="], ["a=1,,2"], ["a=1,1"], ["a=1", "a=2"], many]) {
    expect(() => parseVariants(assignments)).toThrow(UsageError);
  }
});

Deno.test("shards cover every run once, and keep a seed's variants together", () => {
  const small = fc.integer({ min: 1, max: 20 });
  fc.assert(
    fc.property(small, fc.nat(500), small, (count, spare, variants) => {
      const plan = { seeds: { first: 1, last: count + spare }, variants: Array(variants).fill({}) };
      let next = 0;
      for (let index = 1; index <= count; index++) {
        const { start, end } = runsOf(plan, { index, count });
        expect([start, end > start, end % variants]).toEqual([next, true, 0]);
        next = end;
      }
      expect(next).toBe((count + spare) * variants);
    }),
    { seed: 1 },
  );
});

Deno.test("too many runs, or more shards than seeds, are refused", () => {
  const plan = (last) => ({ seeds: { first: 1, last }, variants: [{}, {}] });
  expect(runsOf(plan(5e6)).end).toBe(1e7);
  expect(() => runsOf(plan(5e6 + 1))).toThrow("limit");
  expect(() => runsOf(plan(3), { index: 1, count: 4 })).toThrow("3 at most");
});
