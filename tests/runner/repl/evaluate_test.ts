import { expect } from "gridbench";
import { complete } from "../../../runner/repl/complete.ts";
import { evaluate } from "../../../runner/repl/evaluate.ts";
import { isUnfinished } from "../../../runner/repl/source.ts";
import { TOUR } from "../../../runner/repl/tour.ts";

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
  await expect(evaluate("1 +* 2")).rejects.toThrow(SyntaxError);
});

Deno.test("only a statement that more lines could mend waits for them", () => {
  const open = ["function f(a: number) {", "f(1,", "`#@#", "/* so", "const f = () =>", "[')',"];
  const done = ["f(1))", "'(' + \"[\"", "1 // (", "f('a", "/\\(/.test('')", "i++", ""];
  expect([...open, ...done].filter(isUnfinished)).toEqual(open);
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
