import { unknownName } from "../../base/checks.ts";

/** Stands between the names of a tile and of the things on it, in a legend's value. */
export const STACKED = " + ";

/** The names in a legend's value, such as "pond + newt". A name that is known as it is stays whole. */
export function namesIn(meaning: string, known: readonly string[]): string[] {
  const names = known.includes(meaning) ? [meaning] : String(meaning).split(STACKED);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw unknownName("tile or template", unknown, known);
  return names;
}
