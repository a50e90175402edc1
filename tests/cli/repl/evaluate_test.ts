import * as fc from "fast-check";
import { expect } from "gridbench";
import { complete } from "../../../cli/repl/complete.ts";
import { continues, isUnfinished } from "../../../cli/repl/continuation.ts";
import { evaluate } from "../../../cli/repl/evaluate.ts";
import { compile } from "../../../cli/repl/source.ts";
import { TOUR } from "../../../cli/repl/tour.ts";
import { scriptFrames } from "../../../runner/faults.ts";

Deno.test("a line may use types, await and import, and declare a name again", async () => {
  const lines: [string, unknown][] = [
    ["const answer: number = await Promise.resolve<number>(6)", undefined],
    ["const answer = 7", undefined],
    ["answer * 6", 42],
    ["{ a: 1, b: -0 }", { a: 1, b: -0 }],
    ["const { a: [location = 2], ...others } = { a: [], b: 3 }; location + others.b", 5],
    ["const early = twice(4); function twice(n) { return 2 * n }", undefined],
    ["class Box { size = twice(early) }", undefined],
    ["new Box().size // A remark.", 16],
    ['"import(" + (await import("gridbench")).createGame().turn', "import(0"],
    ["enum Side { Left, Right }; Side.Right", 1],
    ['import paths, { extname as ending } from "node:path"; ending(paths.basename("a/b.c"))', ".c"],
  ];
  for (const [line, value] of lines) expect(await evaluate(line)).toEqual(value);
  await expect(evaluate("null.x")).rejects.toThrow(TypeError);
});

Deno.test("a line means what it would in a script", async () => {
  const json = "data:application/json,[3]";
  const lines: [string, unknown][] = [
    ["if (1) { 42 } else 43", 42],
    ["try { throw 1 } catch { 'caught' }", "caught"],
    ["for (var step = 0, { stop } = { stop: 3 }; step < stop; step++) var seen = step", undefined],
    ["for (var key in { k: 1 }); [step, seen, key]", [3, 2, "k"]],
    ["(function () { var own = 1; own })() ?? typeof own", "undefined"],
    [
      "[first, { second = `${1}b${2}` }] = [1, {}]; for (each of [5]); first + second + each",
      "11b25",
    ],
    [`import list from "${json}" with { type: "json" }; <number>list[0]`, 3],
    ["using held = { size: 4, [Symbol.dispose]() {} }; held.size", 4],
    ["export default typeof import.meta.url", "string"],
  ];
  for (const [line, value] of lines) expect([line, await evaluate(line)]).toEqual([line, value]);
  await expect(evaluate("Object.freeze({ a: 1 }).a = 2")).rejects.toThrow(TypeError);
});

Deno.test("a built-in's name can be taken without harm to the code around the prompt", async () => {
  await evaluate("const performance = 3; class WeakRef { static mine = true }");
  expect(await evaluate("[performance, WeakRef.mine]")).toEqual([3, true]);
  expect([typeof performance.now, "mine" in WeakRef]).toEqual(["function", false]);
});

Deno.test("a syntax error points at the line, and at no parser's code", async () => {
  const error = await evaluate("const n: number = 1 +* 2").catch((error) => error);
  expect(error).toBeInstanceOf(SyntaxError);
  expect(error.message).toMatch(/1 \+\* 2\n +\| {22}~$/);
  expect(scriptFrames(error).filter((frame) => !frame.includes("evaluate_test"))).toEqual([]);
});

Deno.test("any part of a statement compiles, or is a syntax error", () => {
  const source = "for (var [a] of b) { if (/'/.test(`${c}`)) var d: T<1> = await import('e'); }";
  const place = fc.nat(source.length);
  fc.assert(
    fc.property(place, place, (from, to) => {
      const part = source.slice(0, from) + source.slice(to);
      try {
        if (!isUnfinished(part)) compile(part);
      } catch (error) {
        expect(error).toBeInstanceOf(SyntaxError);
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});

Deno.test("only a statement that more lines could mend waits for them", () => {
  const open = ["function f(a: number) {", "f(1,", "`#@#", "/* so", "const f = () =>", "[')',"];
  const done = ["f(1))", "'(' + \"[\"", "1 // (", "f('a", "/\\(/.test('')", "i++", ""];
  open.push("f(`", "if (armed)", "for (;;)", "game.", "type T =", "1 /", "try {}", "{ a: 1, b: 2,");
  open.push("function f() {\n1 +* 2", "/['(]/; {", "'é日本' + f(", "'a\\", "new Map<string,");
  done.push("1 +* 2", "@dec class A {}", "{ a: 1, b: 2 }", "return");
  expect([...open, ...done].filter(isUnfinished)).toEqual(open);
});

Deno.test("a line that can only carry on the statement before it is joined to it", () => {
  expect([".map(f)", "  ? 1", "|| other(", ".exit", ".5", "[1]", "-1", "else 2"]
    .filter((line) => continues("list", line))).toEqual([".map(f)", "  ? 1", "|| other("]);
  expect(continues("if (a) {\n}", "else {")).toBe(true);
});

Deno.test("completion offers names and properties, and calls nothing", async () => {
  await evaluate(
    "let calls = 0; const lantern = { parts: [new Map()], lit() { calls++ } }",
  );
  expect(await complete("1 + lante")).toEqual([["lantern"], "lante"]);
  expect(await complete("f(lantern.")).toEqual([["lit", "parts"], ""]);
  expect(await complete("lantern.parts[0].si")).toEqual([["size"], "si"]);
  expect((await complete("lantern.lit().to"))[0]).toEqual([]);
  expect((await complete("absent.a"))[0]).toEqual([]);
  expect(await evaluate("calls")).toBe(0);
});

Deno.test("the tour fits one screen", () => {
  const lines = TOUR.split("\n");
  expect(lines.length).toBeLessThan(23);
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
});
