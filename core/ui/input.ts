/** A key was pressed, or repeats. */
export interface KeyInput {
  /** Tells it from the other kinds of `Input`. */
  readonly type: "key";
  /** The character typed, or a name: "up", "enter", "escape", "f1", "ctrl+c", "shift+tab". */
  readonly key: string;
}

/** A mouse button or the wheel was used. */
export interface MouseInput {
  /** Tells it from the other kinds of `Input`. */
  readonly type: "mouse";
  /** A "drag" is a move with a button held. */
  readonly action: "press" | "release" | "drag" | "wheel-up" | "wheel-down";
  /** "none" where no button has a part in it, as with the wheel. */
  readonly button: "left" | "middle" | "right" | "none";
  /** The column, counted from 0 at the left. */
  readonly x: number;
  /** The row, counted from 0 at the top. */
  readonly y: number;
}

/** The terminal or the display has a new size. */
export interface ResizeInput {
  /** Tells it from the other kinds of `Input`. */
  readonly type: "resize";
  /** In cells. */
  readonly width: number;
  /** In cells. */
  readonly height: number;
}

/** Something that the user did. Its `type` tells which. */
export type Input = KeyInput | MouseInput | ResizeInput;

/** Whether a key is a character, and not a name. */
export function isCharacter(key: string): boolean {
  return /^.$/su.test(key);
}

export function isClick(input: Input): input is MouseInput & { action: "press" } {
  return input.type === "mouse" && input.action === "press" && input.button === "left";
}

/** The input as something whose top left is at `origin` sees it. */
export function relativeTo(input: Input, origin: { x: number; y: number }): Input {
  return input.type === "mouse"
    ? { ...input, x: input.x - origin.x, y: input.y - origin.y }
    : input;
}

/** How many rows a key or the wheel moves through a list or a text. `home` and `end` are infinite. */
export function rowsMoved(input: Input, page: number): number | undefined {
  const name = input.type === "key" ? input.key : input.type === "mouse" ? input.action : "";
  return new Map([
    ["up", -1],
    ["down", 1],
    ["wheel-up", -1],
    ["wheel-down", 1],
    ["pageup", -page],
    ["pagedown", page],
    ["home", -Infinity],
    ["end", Infinity],
  ]).get(name);
}
