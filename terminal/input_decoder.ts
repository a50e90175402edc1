// deno-lint-ignore-file no-control-regex
import type { Input, MouseInput } from "../core/ui/input.ts";

const ESCAPE = "\x1b";
/** No key or mouse report is longer. */
const LONGEST_SEQUENCE = 64;

/** The last letter of `ESC [ …` and `ESC O …`. */
const BY_LETTER: Record<string, string> = {
  A: "up",
  B: "down",
  C: "right",
  D: "left",
  E: "center",
  H: "home",
  F: "end",
  Z: "shift+tab",
  P: "f1",
  Q: "f2",
  R: "f3",
  S: "f4",
  M: "enter",
};

/** The number in `ESC [ n ~`, from the VT220, with rxvt's additions. */
const BY_NUMBER: Record<string, string> = {
  1: "home",
  2: "insert",
  3: "delete",
  4: "end",
  5: "pageup",
  6: "pagedown",
  7: "home",
  8: "end",
  11: "f1",
  12: "f2",
  13: "f3",
  14: "f4",
  15: "f5",
  17: "f6",
  18: "f7",
  19: "f8",
  20: "f9",
  21: "f10",
  23: "f11",
  24: "f12",
};

const CONTROLS: Record<string, string> = {
  "\r": "enter",
  "\n": "enter",
  "\t": "tab",
  "\x7f": "backspace",
  "\b": "backspace",
  "\0": "ctrl+space",
  [ESCAPE]: "escape",
};

// An old mouse report, the Linux console's F1–F5, a control sequence, or a keypad's sequence.
const SEQUENCE = /^\x1b(?:\[M[^]{3}|\[\[[A-E]|\[(?![M[])[0-?]*[ -/]*[@-~]|O\d?[A-Za-z])/;
const UNFINISHED = /^\x1b(?:\[M[^]{0,2}|\[\[|\[[0-?]*[ -/]*|O\d?)?$/;

/** Turns what a terminal sends into keys and mouse events, however it is cut into reads. */
export class InputDecoder {
  readonly #decoder = new TextDecoder();
  #pending = "";

  /** Whether it holds what may be Escape, or the start of a sequence. Only a pause can tell. */
  get waiting(): boolean {
    return this.#pending !== "";
  }

  push(bytes: Uint8Array): Input[] {
    this.#pending += this.#decoder.decode(bytes, { stream: true });
    return this.#take(false);
  }

  /** Call after a pause, to take what is held as it stands. */
  flush(): Input[] {
    return this.#take(true);
  }

  #take(final: boolean): Input[] {
    const inputs: Input[] = [], text = this.#pending;
    let at = 0;
    while (at < text.length) {
      const rest = text.slice(at, at + LONGEST_SEQUENCE);
      if (!final && rest.length < LONGEST_SEQUENCE && UNFINISHED.test(rest)) break;
      const token = rest.match(SEQUENCE)?.[0] ?? rest.match(/^(?:\r\n|\x1b[^\x1b]|[^])/u)![0];
      at += token.length;
      const input = decodeToken(token);
      if (typeof input === "string") inputs.push({ type: "key", key: input });
      else if (input) inputs.push(input);
    }
    this.#pending = text.slice(at);
    return inputs;
  }
}

/** A key's name, a mouse event, or nothing for a sequence that means neither. */
function decodeToken(token: string): string | MouseInput | undefined {
  if (token[0] !== ESCAPE || token === ESCAPE) return characterKey(token);
  if (!SEQUENCE.test(token)) return `alt+${characterKey(token.slice(1))}`;
  const body = token.slice(2, -1), last = token.at(-1)!;
  if (body[0] === "<") {
    const [code, x, y] = body.slice(1).split(";").map(Number);
    return mouseInput(code, x, y, last === "m");
  }
  if (body[0] === "M") {
    const [code, x, y] = [3, 4, 5].map((at) => token.charCodeAt(at) - 32);
    return mouseInput(code, x, y, code === 3);
  }
  if (body === "[") return `f${last.charCodeAt(0) - 64}`;
  const [number, modifiers] = token[1] === "O" ? ["1", body] : body.split(";");
  const name = last === "~" ? BY_NUMBER[number] : +number <= 1 ? BY_LETTER[last] : undefined;
  // xterm's modifier parameter is 1 plus: 1 for Shift, 2 for Alt and 4 for Ctrl.
  const held = Math.max(0, (+modifiers || 1) - 1);
  return name &&
    `${held & 4 ? "ctrl+" : ""}${held & 2 ? "alt+" : ""}${held & 1 ? "shift+" : ""}${name}`;
}

function characterKey(text: string): string {
  if (text[0] in CONTROLS) return CONTROLS[text[0]];
  return text < " " ? `ctrl+${String.fromCharCode(text.charCodeAt(0) + 64).toLowerCase()}` : text;
}

function mouseInput(code: number, x: number, y: number, released: boolean): MouseInput | undefined {
  // Sideways wheels and extra buttons are left out.
  if (!(code < 128 && x >= 1 && y >= 1) || (code & 64 && code & 2)) return undefined;
  const place = { type: "mouse", x: x - 1, y: y - 1 } as const;
  if (code & 64) return { ...place, action: code & 1 ? "wheel-down" : "wheel-up", button: "none" };
  const button = (["left", "middle", "right", "none"] as const)[code & 3];
  return { ...place, action: released ? "release" : code & 32 ? "drag" : "press", button };
}
