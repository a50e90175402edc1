import { expect } from "gridbench";
import { complete } from "../../../runner/repl/complete.ts";
import { Evaluator } from "../../../runner/repl/evaluator.ts";
import { isUnfinished } from "../../../runner/repl/source.ts";
import { TOUR } from "../../../runner/repl/tour.ts";

Deno.test("a line may use types, await and import, and declare a name again", async () => {
  using evaluator = new Evaluator();
  const lines: [string, unknown][] = [
    ["const answer: number = await Promise.resolve<number>(6)", undefined],
    ["const answer = 7", undefined],
    ["answer * 6", 42],
    ["{ a: 1, b: -0 }", { a: 1, b: -0 }],
    ["[NaN, 2n][1]", 2n],
    ["enum Side { Left, Right }; Side.Right", 1],
    ['import paths, { extname as ending } from "node:path"; ending(paths.basename("a/b.c"))', ".c"],
  ];
  for (const [line, value] of lines) expect(await evaluator.evaluate(line)).toEqual(value);
  await expect(evaluator.evaluate("null.x")).rejects.toThrow(TypeError);
  await expect(evaluator.evaluate("1 +* 2")).rejects.toThrow(SyntaxError);
});

Deno.test("only a statement that more lines could mend waits for them", () => {
  const open = ["function f(a: number) {", "f(1,", "`#@#", "/* so", "const f = () =>", "[')',"];
  const done = ["f(1))", "'(' + \"[\"", "1 // (", "f('a", "/\\(/.test('')", "i++", ""];
  expect([...open, ...done].filter(isUnfinished)).toEqual(open);
});

Deno.test("completion offers names and properties, and calls nothing", async () => {
  using evaluator = new Evaluator();
  await evaluator.evaluate(
    "let calls = 0; const lantern = { parts: [new Map()], lit() { calls++ } }",
  );
  expect(await complete("1 + lante", evaluator)).toEqual([["lantern"], "lante"]);
  expect(await complete("f(lantern.", evaluator)).toEqual([["lit", "parts"], ""]);
  expect(await complete("lantern.parts[0].si", evaluator)).toEqual([["size"], "si"]);
  expect((await complete("lantern.lit().to", evaluator))[0]).toEqual([]);
  expect((await complete("absent.a", evaluator))[0]).toEqual([]);
  expect(await evaluator.evaluate("calls")).toBe(0);
});

Deno.test("the tour fits one screen", () => {
  const lines = TOUR.split("\n");
  expect(lines.length).toBeLessThan(23);
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
});
