// A key has one name here, the terminal's. A browser's name for it is taken too.
import { unknownName } from "../../base/checks.ts";
import { isCharacter } from "./input.ts";

/** The keys that type no character. "center" is the middle of the number pad. */
const NAMES = [
  ..."up down left right home end pageup pagedown center insert delete".split(" "),
  ..."enter escape tab backspace space".split(" "),
  ...Array.from({ length: 12 }, (_, index) => `f${index + 1}`),
];

const MODIFIERS = /^(?:ctrl\+)?(?:alt\+)?(?:shift\+)?(?=.)/is;

/** "ArrowUp" and "up" both give "up". A character stays as it is, so "K" is not "k". */
export function keyName(key: string): string {
  if (isCharacter(key)) return key;
  const held = MODIFIERS.exec(key)?.[0] ?? "", rest = key.slice(held.length);
  const name = isCharacter(rest) ? rest : rest.toLowerCase().replace(/^arrow/, "");
  if (name === "space" && !held) return " ";
  return held.toLowerCase() + (name === "clear" ? "center" : name);
}

/** Refuses a name that no key has. */
export function checkKeyName(key: string): void {
  const name = keyName(key).replace(MODIFIERS, "");
  if (!isCharacter(name) && !NAMES.includes(name)) throw unknownName("key", key, NAMES);
}
