import { escapeMarkup, expect, markup, Screen, transformers } from "gridbench";
import * as fc from "fast-check";

function printed(width, height, ...args) {
  const screen = new Screen(width, height);
  screen.fill({ glyph: "." });
  screen.print(...args);
  return screen.toText().split("\n").slice(0, -1);
}

Deno.test("a cell keeps the parts that a change leaves out", () => {
  const screen = new Screen(3, 3);
  screen.set(1, 2, { glyph: "@", fg: "#f80", bg: "Navy" });
  screen.set("center", "bottom", { fg: 0x123456 });
  expect(screen.get(1, 2)).toEqual({ glyph: "@", fg: 0x123456, bg: 0x000080 });
});

Deno.test("a cell past an edge is clipped, not wrapped to the next row", () => {
  const screen = new Screen(2, 2);
  for (const [x, y] of [[2, 0], [-1, 1], [0, 2]]) screen.set(x, y, { glyph: "x" });
  expect(screen.toText()).toBe("  \n  \n");
});

Deno.test("bad sizes, positions, colours and options are refused", () => {
  const screen = new Screen(4, 4);
  expect(() => new Screen(5000, 5000)).toThrow("over the limit");
  expect(() => new Screen(1.5, 2)).toThrow("whole number");
  expect(() => screen.set(0, 0.5, { glyph: "x" })).toThrow("whole number");
  expect(() => screen.print(NaN, 0, "x")).toThrow("NaN");
  expect(() => screen.print("centre", 0, "x")).toThrow('Did you mean "center"?');
  expect(() => screen.print(0, 0, "x", { colour: "red" })).toThrow('option "colour"');
  expect(() => screen.set(0, 0, { colour: "red" })).toThrow('"colour"');
  for (const fg of [NaN, -1, 0x1000000, "#12345", null]) {
    expect(() => screen.set(0, 0, { fg })).toThrow("as a colour");
  }
  expect(() => screen.print(0, 0, "[[f:purpel]]x")).toThrow('Did you mean "purple"?');
  expect(() => transformers.blend("red", 2)).toThrow("from 0 to 1");
});

Deno.test("transformers run in turn on a cell, an area or everything", () => {
  const screen = new Screen(3, 2);
  screen.transform([transformers.glyph("~"), transformers.background("#0000c8")]);
  screen.transform(transformers.blend("#640000", 0.25), { x: 1, y: 0, width: 9, height: 1 });
  screen.transform((cell, x, y) => ({ glyph: `${x + y}`, fg: cell.bg }), {
    x: "right",
    y: "bottom",
  });
  expect(screen.toText()).toBe("~~~\n~~3\n");
  // Three quarters of 200 is 150, and a quarter of 100 is 25.
  expect([...screen.bg]).toEqual([0xc8, 0x190096, 0x190096, 0xc8, 0xc8, 0xc8]);
  expect(screen.get(2, 1).fg).toBe(0xc8);
});

Deno.test("text wraps between words, and a long word is cut", () => {
  expect(printed(9, 5, 1, 0, "the bat bites extraordinarily", { width: 7 }))
    .toEqual([".the bat.", ".bites...", ".extraor.", ".dinaril.", ".y......."]);
  expect(printed(6, 2, 2, 0, "to be")).toEqual(["..to..", "..be.."]);
});

Deno.test("text is aligned in its box and clipped by it", () => {
  expect(printed(7, 2, 1, 0, "ab\nc", { width: 5, align: "right" })).toEqual([
    "....ab.",
    ".....c.",
  ]);
  expect(printed(7, 1, 0, 0, "abc", { width: 7, align: "center" })).toEqual(["..abc.."]);
  expect(printed(5, 2, 0, 0, "abcdef\ng", { width: 3, height: 1, wrap: false })).toEqual([
    "abc..",
    ".....",
  ]);
  expect(printed(3, 1, -2, 0, "abcdefg", { wrap: false })).toEqual(["cde"]);
});

Deno.test("named positions place the whole text", () => {
  expect(printed(5, 3, "right", "bottom", "a\nbc")).toEqual([".....", "....a", "...bc"]);
  expect(printed(5, 3, "center", "center", "abc")).toEqual([".....", ".abc.", "....."]);
  expect(new Screen(9, 4).print("right", "top", "[[f:red]]abc")).toEqual({
    x: 6,
    y: 0,
    width: 3,
    height: 1,
  });
});

Deno.test("inline colours take no room, and last until they are changed or reset", () => {
  const screen = new Screen(6, 1);
  screen.print(0, 0, "[[f:#ff0000]]a[[b:#00ff00]]b[[f:#fff|b:#000]]c[[f:gold]]d[[f:]]e[[/]]f", {
    fg: 1,
    bg: 2,
  });
  expect(screen.toText()).toBe("abcdef\n");
  expect([...screen.fg]).toEqual([0xff0000, 0xff0000, 0xffffff, 0xffd700, 1, 1]);
  expect([...screen.bg]).toEqual([2, 0x00ff00, 0, 0, 0, 2]);
});

Deno.test("brackets that are no tag, and escaped tags, are text", () => {
  expect(printed(9, 1, 0, 0, "[[1]] a\\b")).toEqual(["[[1]] a\\b"]);
  expect(printed(9, 1, 0, 0, "\\[[f:red]]")).toEqual(["[[f:red]]"]);
  expect(printed(9, 1, 0, 0, "[[f:red]]", { markup: false })).toEqual(["[[f:red]]"]);
});

Deno.test("escaped names print as they are, next to each other and to tags", () => {
  const name = fc.string({
    unit: fc.constantFrom("[", "]]", "[[", "f:red", "/", "\\", "|"),
    maxLength: 6,
  });
  fc.assert(
    fc.property(name, name, (first, second) => {
      const screen = new Screen(70, 1);
      screen.print(0, 0, markup`[[f:#010203]]${first}${second}[[/]]!`);
      expect(screen.toText().trimEnd()).toBe(`${first}${second}!`);
      expect(screen.fg.filter((fg) => fg === 0x010203).length).toBe((first + second).length);
    }),
    { seed: 1 },
  );
  expect(escapeMarkup("[a\\")).toBe("\\[a\\\\");
});

Deno.test("a wide character takes two cells, and is never cut in half", () => {
  expect(printed(5, 2, 0, 0, "日本語a")).toEqual(["日本.", "語a.."]);
  expect(printed(4, 1, -1, 0, "日本語", { wrap: false })).toEqual([" 本 "]);
  expect(printed(3, 1, 0, 0, "e\u0301x")).toEqual(["éx."]);
});

Deno.test("control characters never reach a cell", () => {
  expect(printed(6, 1, 0, 0, "\x1b[2J\x9b\u202e")).toEqual(["\ufffd[2J\ufffd."]);
});

Deno.test("one screen is drawn on another, clipped and through a key colour", () => {
  const base = new Screen(3, 1), sprite = new Screen(3, 1);
  base.print(0, 0, "abc");
  sprite.print(0, 0, "x[[b:magenta]]y[[/]]z");
  base.draw(sprite, -1, 0, { transparent: "magenta" });
  expect(base.toText()).toBe("azc\n");
  base.draw(base, 1, 0);
  expect(base.copy({ x: 1, y: 0, width: 3 }).toText()).toBe("az \n");
});
