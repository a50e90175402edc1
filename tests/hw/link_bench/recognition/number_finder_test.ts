import { expect } from "gridbench";
import * as fc from "fast-check";
import { NumberScanner } from "../../../../hw/link_bench/recognition/line_numbers.ts";
import { NumberFinder } from "../../../../hw/link_bench/recognition/number_finder.ts";
import {
  findNumbering,
  LineChecker,
} from "../../../../hw/link_bench/recognition/numbered_lines.ts";

/** A number comes so many numbers after a word, or after the start. `null` lets any words come. */
type Path = [label: string | null, skipped: number];

const LONG_WORD = "sequence".repeat(8).slice(0, 62);
const wordOf = (noise: number) =>
  noise.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[+digit]);

/** Each format, with the paths that lead to its number. */
const FORMATS = [
  [(n) => `seq=${n}\n`, ["seq", 0], [null, 0]],
  [(n) => `${n}\r`, ["", 0], [null, 0]],
  [(n, noise) => `${n},${noise % 1024},\t${noise % 97 / 4}\r\n`, ["", 0], [null, 0]],
  [(n, noise) => `${noise % 97 / 4},${noise % 1024},${n},ok\r\n`, ["", 2], [null, 2]],
  [(n) => `seq ${n}. reading\n\n`, ["seq", 0]],
  [(n) => `seq:${String(n).padStart(9, "0")}\r\n`, ["seq", 0]],
  [(n, noise) => `${wordOf(noise)} min=4 nn=5 \xb5n=6 n=${n}\n`, ["n", 0], [null, 3]],
  [(n, noise) => `x=${noise % 999 / 9 - 50} \xb0${noise % 300 - 9} ${n}\r\n`, ["\xb0", 1], [
    null,
    2,
  ]],
  [(n, noise) => `v1.2.${noise % 20} ${noise % 1200}.;${n};7\n`, ["v", 3], [null, 3]],
  [(n, noise) => `${"-".repeat(noise % 150)}${LONG_WORD}${" ".repeat(noise % 70)}${n}\n`, [
    LONG_WORD,
    0,
  ]],
  [(n, noise) => `${`${noise % 50 / 2} `.repeat(40)}${n}\n`, [null, 40]],
  [(n) => `"\`\${at}\\');}*/ seq=${n}\n`, ["seq", 0], [null, 0]],
] as [(n: number, noise: number) => string, ...Path[]][];
const CASES = FORMATS.flatMap(([format, ...paths]) => paths.map((path) => ({ format, path })));

const noiseOf = (line: number) => Math.imul(line + 1, 0x9e3779b1) >>> 9;
const bytesOf = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));

/** The number of each finished line, by regular expressions. */
function expectedNumbers(text: string, [label, skipped]: Path): number[] {
  return text.split(/[\r\n]/).slice(0, -1).filter((line) => line !== "").map((line) => {
    const parts = ["", ...line.split(/([a-zA-Z\x80-\xff]+)/)];
    const stretches = label === null
      ? [line]
      : parts.filter((_, at) => at % 2 && parts[at - 1] === label);
    return stretches.map((stretch) => stretch.match(/\d+(\.\d+)?/g)?.[skipped] ?? ".")
      .filter((number) => !number.includes(".")).map(Number).find((value) => value < 2 ** 53) ??
      NaN;
  });
}

function numberingOf([label, skipped]: Path, step: number) {
  if (label === null) return { by: "place" as const, name: skipped, label: "", step };
  let name = 0;
  new NumberScanner({ number: (_, labelled) => name = labelled, line() {} })
    .push(bytesOf(`${label}${" 1".repeat(skipped + 1)}\n`));
  return { by: "label" as const, name, label, step };
}

function find(text: string, path: Path, step: number, piece: number) {
  const numbers: number[] = [], bytes = bytesOf(text);
  let unnumbered = 0, skimmed = 0;
  const listener = {
    due: NaN,
    line(value: number) {
      if (Number.isNaN(value)) return void unnumbered++;
      numbers.push(value);
      this.due = value + step;
    },
    linesPassed(inOrder: number, others: number) {
      skimmed += inOrder + others;
      unnumbered += others;
      for (let line = 0; line < inOrder; line++) this.line(this.due);
    },
  };
  const finder = new NumberFinder(numberingOf(path, step), listener);
  for (let at = 0; at < bytes.length; at += piece) finder.push(bytes.subarray(at, at + piece));
  return { numbers, unnumbered, skimmed };
}

function expectAsByRegularExpressions(text: string, path: Path, step: number, piece: number) {
  const expected = expectedNumbers(text, path), found = find(text, path, step, piece);
  expect(found.numbers.join()).toBe(expected.filter((value) => !Number.isNaN(value)).join());
  expect(found.unnumbered).toBe(expected.filter(Number.isNaN).length);
}

Deno.test("nearly all lines of a fast stream are skimmed, across carries and an overflow", () => {
  for (const { format, path } of CASES) {
    for (const [from, step] of [[0, 1], [7, 25], [99_999_500, 1], [2 ** 32 - 900, 3]]) {
      const numbers = Array.from({ length: 1200 }, (_, line) => from + line * step >>> 0);
      const found = find(
        numbers.map((n, at) => format(n, noiseOf(at))).join(""),
        path,
        step,
        70_000,
      );
      expect(found.numbers.join()).toBe(numbers.join());
      expect(found.skimmed).toBeGreaterThan(0.98 * numbers.length);
    }
  }
});

Deno.test("gaps and log lines do not stop the rest of a long piece from being skimmed", () => {
  const line = (n: number) => n % 100 === 7 ? "low battery\n" : `seq=${n}\n`;
  const text = Array.from({ length: 20_000 }, (_, n) => line(n)).join("");
  expect(find(text, ["seq", 0], 1, Infinity).skimmed).toBeGreaterThan(19_000);
});

Deno.test("of two numbers with one name, the first that is not too large counts", () => {
  const huge = (n: number) => `seq=${"9".repeat(20)} seq=${n}\n`;
  const text = Array.from({ length: 100 }, (_, n) => huge(n)).join("") + "seq=5 seq=100\nend\n\n\n";
  const { numbers, unnumbered } = find(text, ["seq", 0], 1, Infinity);
  expect([numbers.slice(-2), unnumbered]).toEqual([[99, 5], 1]);
});

Deno.test("a flood's gaps and log lines are counted, whatever words come before its count", () => {
  const line = (n: number) => n % 100 === 7 ? "low battery\n" : `${wordOf(noiseOf(n))} seq=${n}\n`;
  const bytes = bytesOf(Array.from({ length: 20_000 }, (_, n) => line(n)).join(""));
  const numbering = findNumbering(bytes.subarray(0, 4000))!, checker = new LineChecker(numbering);
  expect(numbering.label).toBe("seq");
  checker.push(bytes);
  checker.finish();
  expect(checker.counts).toEqual({ count: 19_800, lost: 200, damaged: 0, other: 200 });
});

Deno.test("a damaged line never passes for a whole one", () => {
  const scraps = ["", ..."059./: -@[`{AZaz\t\r\n\0\x80\xff", ".5", " seq 4", "7 ", "\r\n"];
  const damage = fc.tuple(fc.nat(299), fc.nat(2), fc.constantFrom(...scraps));
  const property = fc.property(
    fc.constantFrom(...CASES),
    fc.constantFrom(0, 9_800, 99_999_900, 123_456_789_000, 1e15 - 200),
    fc.constantFrom(1, 1, 7, 5e9),
    fc.array(damage, { minLength: 80, maxLength: 80 }),
    fc.integer({ min: 400, max: 5000 }),
    ({ format, path }, from, step, damages, piece) => {
      const lines = Array.from({ length: 400 }, (_, at) => format(from + at * step, noiseOf(at)));
      damages.forEach(([where, cut, scrap], index) => {
        const line = lines[5 * index], at = where % line.length;
        lines[5 * index] = line.slice(0, at) + scrap + line.slice(at + cut);
      });
      expectAsByRegularExpressions(lines.join(""), path, step, piece);
    },
  );
  fc.assert(property, { seed: 15, numRuns: 150 });
});

Deno.test("a number is not taken for the 16 digits that it begins with", () => {
  const lines = Array.from({ length: 100 }, (_, n) => `${1e15 + n}${n === 50 ? "0" : ""}\n`);
  expectAsByRegularExpressions(lines.join(""), [null, 0], 1, Infinity);
});

Deno.test("a label that is too long to be skimmed for is still found", () => {
  const lines = Array.from({ length: 100 }, (_, n) => `${n % 9 ? "" : "x"}${LONG_WORD}ab ${n}\n`);
  expectAsByRegularExpressions(lines.join(""), [`${LONG_WORD}ab`, 0], 1, Infinity);
});
