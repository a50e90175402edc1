// A game's keys as buttons, for a screen with no keyboard.
import { stepNamed } from "../core/play/cursor.ts";
import { keyLabel } from "../core/play/help.ts";
import type { Control } from "../core/play/key_table.ts";
import { capitalised } from "../core/play/questions.ts";

/** A button that presses a key. */
export interface KeyButton {
  /** The key's name. */
  readonly key: string;
  /** What is printed on it. */
  readonly face: string;
  /** What it does, in words. */
  readonly label: string;
  /** Its place on the pad, as a CSS `grid-area`. One without a place goes in a row. */
  readonly place?: string;
}

/** The pad's nine places, row by row. */
const ARROWS = "↖↑↗←·→↙↓↘";

/** The moves lie on a pad of three by three, with waiting in its middle. */
export function buttonsFor(controls: readonly Control[]): KeyButton[] {
  const taken = new Set<string>();
  return controls.filter(({ help }) => help !== "run").map(({ keys: [key], help, direction }) => {
    const { x, y } = stepNamed(direction ?? ""), label = capitalised(help);
    const place = `${y + 2} / ${x + 2}`;
    const isOnPad = (x !== 0 || y !== 0 || help === "wait") && !taken.has(place);
    if (!isOnPad) return { key, face: keyLabel(key), label };
    taken.add(place);
    return { key, face: ARROWS[(y + 1) * 3 + x + 1], label, place };
  });
}

/** While a window or a question is open, these stand in the row. */
export const ANSWER_BUTTONS: readonly KeyButton[] = [
  { key: "enter", face: "Enter", label: "Choose" },
  { key: "tab", face: "Tab", label: "Next" },
  { key: "escape", face: "Esc", label: "Cancel" },
];
