// A page's key events, under the names that a terminal's keys have.
import type { Control } from "../core/play/key_table.ts";
import { isCharacter } from "../core/ui/input.ts";
import { keyName } from "../core/ui/key_names.ts";

/** Says whether a key is taken from the page. Any other keeps its usual meaning there. */
export type KeyFilter = (key: string, event: KeyboardEvent) => boolean;

/** What a play screen's use of the keys depends on. */
export interface KeyUse {
  /** Whether a window or a question is open. */
  readonly asking: boolean;
  /** The keys that the game has. */
  readonly controls: readonly Control[];
}

/** These only change other keys. */
const MODIFIERS = /^(Shift|Control|Alt|AltGraph|Meta|CapsLock|NumLock|Dead|Process|Unidentified)$/;

function isIn(event: Event, selector: string): boolean {
  // Seen from the window, `target` would be the host of a shadow root, and not the button in it.
  const [target] = event.composedPath();
  return target instanceof Element && target.closest(selector) !== null;
}

/** Nothing for a key that is typed into a field, or that belongs to the system. */
export function keyOf(event: KeyboardEvent): string | undefined {
  const { key, ctrlKey, altKey, shiftKey, metaKey } = event;
  const inField = isIn(event, "input, select, textarea, [contenteditable]");
  if (!key || inField || metaKey || MODIFIERS.test(key)) return undefined;
  // Windows reports AltGr, which many keyboards need for < or @, as Ctrl with Alt.
  if (isCharacter(key) && event.getModifierState("AltGraph")) return key;
  const shift = shiftKey && !isCharacter(key);
  return keyName(`${ctrlKey ? "ctrl+" : ""}${altKey ? "alt+" : ""}${shift ? "shift+" : ""}${key}`);
}

/** Leaves the browser its shortcuts, Tab, and the keys that press a button or follow a link. */
export const plainKeys: KeyFilter = (key, event) => {
  if (key === "enter" || key === " ") return !isIn(event, "button, a, summary");
  return !/^(ctrl\+|alt\+|(shift\+)?(tab|f\d+)$)/.test(key);
};

/** As `plainKeys`, but a game gets every key that it binds, and a question Tab and Enter too. */
export function playKeys(use: () => KeyUse): KeyFilter {
  return (key, event) => {
    const { asking, controls } = use();
    if (asking) return ["tab", "enter", " "].includes(key) || plainKeys(key, event);
    if (key === "enter" || key === " ") return plainKeys(key, event);
    const isBound = controls.some(({ keys }) => keys.includes(key));
    return isBound || isCharacter(key) || key === "escape";
  };
}
