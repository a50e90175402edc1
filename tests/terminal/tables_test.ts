import { expect } from "gridbench";
import { toCsv } from "../../base/csv.ts";
import { figure, withPrefix } from "../../base/format.ts";
import { plain } from "../../base/text.ts";
import { binValues, formatHistogram } from "../../terminal/histogram.ts";
import { progressLine } from "../../terminal/progress.ts";
import { table } from "../../terminal/table.ts";

Deno.test("CSV quotes what needs it, and keeps text from becoming a formula", () => {
  expect(toCsv([["a,b", 'say "hi"', "two\nlines"], [-1.5, NaN, null, true], ["=1+1", " @x", "-"]]))
    .toBe(`"a,b","say ""hi""","two\nlines"\n-1.5,,,true\n'=1+1,' @x,'-\n`);
});

Deno.test("a histogram holds every value, and a lone outlier shows", () => {
  const bins = binValues([...new Array(999).fill(0), 3, NaN], 3);
  expect(bins).toEqual([999, 0, 1].map((count, from) => ({ from, to: from + 1, count })));
  expect(formatHistogram(bins).split("\n").map((row) => row.replace(/^.*\d\s*/, "")))
    .toEqual(["█".repeat(32), "", "▏"]);
  expect([binValues([]), binValues([2, 2])]).toEqual([[], [{ from: 2, to: 2, count: 2 }]]);
});

Deno.test("a progress line shows its share, never wraps and holds no control character", () => {
  expect(progressLine("uno", 0.5, "1 kB/s", 80))
    .toBe(`uno ${"█".repeat(12)}${"░".repeat(12)}  50% 1 kB/s`);
  expect(progressLine("x".repeat(99), 2, "", 40)).toHaveLength(39);
  expect(progressLine("a\x1b[2J", undefined, "", 80)).toBe("a\\u001b[2J");
});

Deno.test("figures are grouped, and take the prefix that suits them", () => {
  expect([1_234_567, -1234.56789, 0.25].map(figure)).toEqual(["1,234,567", "-1,234.57", "0.25"]);
  expect([0, 0.00204, 999.96, 5882.35].map((value) => withPrefix(value, "B")))
    .toEqual(["0 B", "2.04 mB", "1 kB", "5.882 kB"]);
  expect(plain("a\nb\u202e", { keepLines: true })).toBe("a\nb\\u202e");
});

Deno.test("a table's columns line up, also with wide and combining characters", () => {
  expect(table([["名前", "1"], ["e\u0301", "22"], ["abcde", "3"]], [1]))
    .toBe("名前    1\ne\u0301      22\nabcde   3");
});
