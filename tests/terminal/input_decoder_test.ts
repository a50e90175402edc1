import * as fc from "fast-check";
import { expect } from "gridbench";
import { colourDepth } from "../../terminal/colour_depth.ts";
import { InputDecoder } from "../../terminal/input_decoder.ts";

const bytesOf = (text) => new TextEncoder().encode(text);

function decode(...reads) {
  const decoder = new InputDecoder();
  return [...reads.flatMap((bytes) => decoder.push(bytes)), ...decoder.flush()];
}

// From xterm's "Control Sequences", and the terminfo entries of the Linux console and rxvt.
const KEYS = {
  "a": "a",
  "é": "é",
  "😀": "😀",
  " ": " ",
  "\r": "enter",
  "\t": "tab",
  "\x7f": "backspace",
  "\x03": "ctrl+c",
  "\x1b[A": "up",
  "\x1bOB": "down",
  "\x1b[1;5C": "ctrl+right",
  "\x1b[1;2D": "shift+left",
  "\x1b[Z": "shift+tab",
  "\x1b[H": "home",
  "\x1b[8~": "end",
  "\x1b[3~": "delete",
  "\x1b[6~": "pagedown",
  "\x1bOP": "f1",
  "\x1b[[B": "f2",
  "\x1b[13~": "f3",
  "\x1b[15;3~": "alt+f5",
  "\x1b[24~": "f12",
  "\x1bx": "alt+x",
};

Deno.test("keys are decoded, wherever the reads cut them", () => {
  const bytes = bytesOf(Object.keys(KEYS).join(""));
  for (let cut = 0; cut < bytes.length; cut++) {
    expect(decode(bytes.subarray(0, cut), bytes.subarray(cut)).map(({ key }) => key)).toEqual(
      Object.values(KEYS),
    );
  }
});

Deno.test("Escape alone is a key only after a pause", () => {
  const decoder = new InputDecoder();
  expect([decoder.push(bytesOf("\x1b")), decoder.waiting]).toEqual([[], true]);
  expect(decoder.flush()).toEqual([{ type: "key", key: "escape" }]);
  expect(decode(bytesOf("\x1b\x1b[A")).map(({ key }) => key)).toEqual(["escape", "up"]);
});

Deno.test("mouse reports count from zero, and unknown sequences type nothing", () => {
  const inputs = decode(
    bytesOf("\x1b[<0;1;2M\x1b[?1;2c\x1b[<2;300;4m\x1b[99~\x1b[<65;5;6M\x1b[<32;7;8M\x1b[M !#"),
  );
  expect(inputs.map(({ action, button, x, y }) => [action, button, x, y])).toEqual([
    ["press", "left", 0, 1],
    ["release", "right", 299, 3],
    ["wheel-down", "none", 4, 5],
    ["drag", "left", 6, 7],
    ["press", "left", 0, 2],
  ]);
});

Deno.test("no input leaves the decoder stuck", () => {
  const noise = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(...bytesOf("\x1b[<;1MO~"))), {
    size: "medium",
  });
  fc.assert(
    fc.property(noise, (bytes) => {
      const decoder = new InputDecoder();
      decoder.push(Uint8Array.from(bytes));
      decoder.flush();
      expect(decoder.push(bytesOf("q")).at(-1)).toEqual({ type: "key", key: "q" });
    }),
    { seed: 2, numRuns: 300 },
  );
});

Deno.test("the colour depth follows the terminal's and the user's variables", () => {
  const depth = (variables, terminal = true) => colourDepth((name) => variables[name], terminal);
  expect(depth({ TERM: "xterm", COLORTERM: "truecolor" })).toBe("true");
  expect(depth({ TERM: "tmux-256color" })).toBe("256");
  expect(depth({ TERM: "linux" })).toBe("16");
  expect(depth({ TERM: "vt100" })).toBe("none");
  expect(depth({ COLORTERM: "truecolor", NO_COLOR: "1" })).toBe("none");
  expect(depth({ COLORTERM: "truecolor" }, false)).toBe("none");
  expect(depth({ FORCE_COLOR: "2" }, false)).toBe("256");
});
