import { expect } from "gridbench";
import * as fc from "fast-check";
import { NumberScanner } from "../../../../hw/link_bench/recognition/line_numbers.ts";
import { NumberFinder } from "../../../../hw/link_bench/recognition/number_finder.ts";

/** Each format with the place of its number, which also follows the word "seq" where there is one. */
const FORMATS = [
  [0, (n) => `seq=${n}\n`],
  [0, (n) => `${n}\r`],
  [0, (n, noise) => `${n},${noise % 1024},\t${noise % 97 / 4}\r\n`],
  [0, (n) => `seq ${n}. reading\n\n`],
  [0, (n) => `seq:${String(n).padStart(9, "0")}\r\n`],
  [0, (n, noise) => `[${["INFO", "WARN", "E"][noise % 3]}] seq ${n}\n`],
  [2, (n, noise) => `x=${(noise % 999 / 9 - 50).toFixed(2)} \xb0${noise % 300 - 9} seq=${n}\r\n`],
  [3, (n, noise) => `v1.2.${noise % 20} ${String(noise % 1200).padStart(4)};seq;${n};7\n`],
  [0, (n) => `"\`\${at}\\');}*/ seq=${n}\n`],
] as [number, (n: number | string, noise: number) => string][];

const noiseOf = (line: number) => Math.imul(line + 1, 0x9e3779b1) >>> 9;
const bytesOf = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));

let SEQ = 0;
new NumberScanner({ number: (_, labelled) => SEQ = labelled, line() {} }).push(bytesOf("seq 1\n"));

/** The number of each finished line, by regular expressions. */
function expectedNumbers(text: string, place: number | "seq"): number[] {
  return text.split(/[\r\n]/).slice(0, -1).filter((line) => line !== "").map((line) => {
    const candidates = place === "seq"
      ? line.matchAll(/(?<![a-zA-Z\x80-\xff])seq[^\da-zA-Z\x80-\xff]*(\d+(?:\.\d+)?)/g)
      : [...line.matchAll(/(\d+(?:\.\d+)?)/g)].slice(place, place + 1);
    return [...candidates].filter(([, number]) => !number.includes("."))
      .map(([, number]) => Number(number)).find((value) => value < 2 ** 53) ?? NaN;
  });
}

function find(text: string, place: number | "seq", step: number, piece: number) {
  const numbers: number[] = [], bytes = bytesOf(text);
  const listener = {
    due: NaN,
    byLayout: 0,
    line(value: number) {
      numbers.push(value);
      if (!Number.isNaN(value)) this.due = value + step;
    },
    linesInOrder(count: number) {
      this.byLayout += count;
      for (let line = 0; line < count; line++) this.line(this.due);
    },
  };
  const name = place === "seq"
    ? { by: "label" as const, name: SEQ }
    : { by: "place" as const, name: place };
  const finder = new NumberFinder({ ...name, step }, listener);
  for (let at = 0; at < bytes.length; at += piece) finder.push(bytes.subarray(at, at + piece));
  return { numbers, byLayout: listener.byLayout };
}

Deno.test("nearly all lines of a fast stream are passed by their layout, across carries and an overflow", () => {
  for (const [place, format] of FORMATS) {
    for (const [from, step] of [[0, 1], [7, 25], [99_997_000, 1], [2 ** 32 - 9000, 3]]) {
      const numbers = Array.from({ length: 6000 }, (_, line) => from + line * step >>> 0);
      const text = numbers.map((n, line) => format(n, noiseOf(line))).join("");
      const found = find(text, place, step, 4095);
      expect(found.numbers.join()).toBe(numbers.join());
      expect(found.byLayout).toBeGreaterThan(0.8 * numbers.length);
    }
  }
});

Deno.test("gaps and log lines do not cost the rest of a long piece its layout", () => {
  const line = (n: number) => n % 100 === 7 ? "low battery\n" : `seq=${n}\n`;
  const text = Array.from({ length: 20_000 }, (_, n) => line(n)).join("");
  expect(find(text, "seq", 1, Infinity).byLayout).toBeGreaterThan(19_000);
});

Deno.test("a damaged line never passes for a whole one", () => {
  const scraps = ["", ..."059./: -\t\r\n\0\xffxq", ".5", " seq 4", "7 ", "\r\n"];
  const damage = fc.tuple(fc.nat(99), fc.nat(2), fc.constantFrom(...scraps));
  const property = fc.property(
    fc.constantFrom(...FORMATS),
    fc.constantFrom(0, 9_800, 123_456, 99_999_700, 123_456_789_000, 999_999_999_700),
    fc.constantFrom(1, 1, 7, 20_000),
    fc.array(damage, { minLength: 40, maxLength: 40 }),
    fc.integer({ min: 1000, max: 5000 }),
    fc.boolean(),
    ([place, format], from, step, damages, piece, byLabel) => {
      const lines = Array.from({ length: 800 }, (_, at) => format(from + at * step, noiseOf(at)));
      damages.forEach(([where, cut, scrap], index) => {
        const line = lines[20 * index], at = where % line.length;
        lines[20 * index] = line.slice(0, at) + scrap + line.slice(at + cut);
      });
      const text = lines.join(""), name = byLabel && text.includes("seq=") ? "seq" : place;
      expect(find(text, name, step, piece).numbers.join()).toBe(expectedNumbers(text, name).join());
    },
  );
  fc.assert(property, { seed: 15, numRuns: 150 });
});

Deno.test("a number after one of the same name teaches no layout", () => {
  const huge = (n: number) => `seq=${"9".repeat(20)} seq=${n}\n`;
  const text = Array.from({ length: 100 }, (_, n) => huge(n)).join("") + "seq=5 seq=100\nend\n\n\n";
  expect(find(text, "seq", 1, Infinity).numbers.slice(-3)).toEqual([99, 5, NaN]);
});
