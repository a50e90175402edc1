// deno-lint-ignore-file no-control-regex
import { expect, Screen, toAnsi } from "gridbench";
import * as fc from "fast-check";
import { AnsiRenderer } from "../../../core/console/ansi_renderer.ts";
import { emulatedTerminal, feed, linesOf } from "../../support/terminal.ts";

function cell(glyph, fg, bg) {
  const screen = new Screen(1, 1);
  screen.set(0, 0, { glyph, fg, bg });
  return screen;
}

async function shownBy(screen) {
  const terminal = emulatedTerminal(screen.width, screen.height);
  await feed(terminal, `\x1b[?7l${new AnsiRenderer("true").render(screen)}`);
  return terminal;
}

function cellsOf(terminal) {
  return Array.from({ length: terminal.cols * terminal.rows }, (_, at) => {
    const cell = terminal.buffer.active.getLine(Math.floor(at / terminal.cols)).getCell(
      at % terminal.cols,
    );
    if (cell.getWidth() === 0) return "tail";
    const glyph = cell.getChars() || " ";
    return [glyph, glyph === " " ? 0 : cell.getFgColor(), cell.getBgColor()].join();
  });
}

Deno.test("each depth writes the colour in its own form", () => {
  const screen = cell("@", "#ff0000", "#00005f");
  expect(toAnsi(screen)).toBe("\x1b[38;2;255;0;0;48;2;0;0;95m@\x1b[0m\n");
  // In xterm's cube, 16 + 36 × 5 is pure red, and 17 the darkest blue.
  expect(toAnsi(screen, "256")).toBe("\x1b[38;5;196;48;5;17m@\x1b[0m\n");
  expect(toAnsi(screen, "16")).toBe("\x1b[91;44m@\x1b[0m\n");
  expect(toAnsi(screen, "none")).toBe("@\n");
  expect(toAnsi(cell("@", "#808080", 0), "256")).toContain("38;5;244");
});

Deno.test("a dim glyph stays visible in 16 colours", () => {
  expect(toAnsi(cell("#", "#202020", 0), "16")).toBe("\x1b[90;40m#\x1b[0m\n");
});

Deno.test("only the cells that changed are written", () => {
  const screen = new Screen(40, 10), renderer = new AnsiRenderer("true");
  screen.print(0, 0, "The quick brown fox");
  renderer.render(screen);
  expect(renderer.render(screen)).toBe("");
  screen.set(30, 7, { glyph: "@" });
  screen.set(20, 5, { fg: "red" });
  expect(renderer.render(screen)).toBe("\x1b[8;31H@");
  renderer.invalidate();
  expect(renderer.render(screen).replace(/\x1b\[[\d;]*[A-Za-z]/g, "")).toHaveLength(400);
});

Deno.test("a terminal shows each cell's glyph and colours", async () => {
  const screen = new Screen(2, 2);
  screen.print(0, 0, "[[f:#010203|b:#040506]]a[[b:#000007]]█\n[[f:#000009]] z");
  expect(cellsOf(await shownBy(screen))).toEqual([
    `a,${0x010203},${0x040506}`,
    `█,${0x010203},7`,
    " ,0,7",
    "z,9,7",
  ]);
});

Deno.test("wide and zero-width glyphs leave every other cell in its column", async () => {
  const screen = new Screen(5, 4);
  ["龍.#.|", "龍B#.|", "＃＃\u0301.|", "....龍"].forEach((row, y) =>
    [...row].forEach((glyph, x) => screen.set(x, y, { glyph }))
  );
  expect(linesOf(await shownBy(screen))).toEqual(["龍#.|", "?B#.|", "##?.|", "....?"]);
});

Deno.test("after any changes, the terminal shows what a full redraw would", async () => {
  const change = fc.record({
    x: fc.nat(11),
    y: fc.nat(3),
    text: fc.constantFrom("a", " ", ".", "█", "日", "本x", "é", "☺"),
    fg: fc.nat(2),
    bg: fc.nat(1),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(change, { maxLength: 25, size: "max" }), { minLength: 4, maxLength: 6 }),
      async (frames) => {
        const screen = new Screen(12, 4), renderer = new AnsiRenderer("true");
        let output = "\x1b[?7l";
        for (const changes of frames) {
          for (const { x, y, text, fg, bg } of changes) {
            screen.print(x, y, text, { fg, bg, wrap: false });
          }
          output += renderer.render(screen);
        }
        const terminal = emulatedTerminal(12, 4);
        await feed(terminal, output);
        expect(cellsOf(terminal)).toEqual(cellsOf(await shownBy(screen)));
      },
    ),
    { seed: 4, numRuns: 60 },
  );
});

Deno.test("default colours stand in for white and black, also around a small screen", async () => {
  const renderer = new AnsiRenderer("true"), terminal = emulatedTerminal(2, 1);
  renderer.defaults = { fg: 5, bg: 6 };
  await feed(terminal, renderer.render(cell("a", "white", "black"), { width: 2, height: 1 }));
  expect(cellsOf(terminal)).toEqual(["a,5,6", " ,0,6"]);
});
