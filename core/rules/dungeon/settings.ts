import { type Game, InputError } from "../../api.ts";

export const settings = {
  levels: 5,
  /** With the status line and messages, a level fills a terminal of 80×24. */
  width: 71,
  height: 21,
  /** "rooms", "maze" or "cave". */
  generator: "rooms",
  smallestRoom: 5,
  largestRoom: 11,
  extraCorridors: 3,
  /** On level 1. Each deeper level has `moreMonsters` more. */
  monsters: 8,
  moreMonsters: 1,
  items: 6,
  /** The templates that levels draw their monsters and items from. Empty means all. */
  drawFrom: [] as string[],
  /** The templates that stand at the far end of the last level, in place of stairs. */
  finale: ["dragon"],
  /** Each is a list of rows, and goes into the middle of a room that has space around it. */
  prefabs: [
    [" ~~~ ", '~~"~~', " ~~~ "],
    ["#   #", "  !  ", "#   #"],
    ["#####", "=!?!#", "#####"],
  ],
  prefabsPerLevel: 2,
  ways: 8,
  cutCorners: true,
  /** How bright a cell in sight is with no light on it, from 0 to 1. */
  ambientLight: 0.7,
  /** Items that the player has seen stay on the map, drawn dim. */
  rememberItems: true,
};

export type Chosen = typeof settings;

const COUNTS = ["levels", "monsters", "moreMonsters", "items", "prefabsPerLevel"] as const;

/** Run for every level, so that a mistake shows on the first and not where it is first used. */
export function checkSettings({ templates, legend }: Game, chosen: Chosen): void {
  const refuse = (value: unknown, name: string, wayOut: string) =>
    new InputError(`Cannot use ${JSON.stringify(value)} as ${name}: ${wayOut}`);
  for (const name of COUNTS) {
    if (Number.isInteger(chosen[name]) && chosen[name] >= 0) continue;
    throw refuse(chosen[name], name, "give a whole number, 0 or more");
  }
  if (!(chosen.ambientLight >= 0 && chosen.ambientLight <= 1)) {
    throw refuse(chosen.ambientLight, "ambientLight", "give 0 to 1");
  }
  for (const name of [...chosen.drawFrom, ...chosen.finale]) templates.get(name);
  for (const rows of chosen.prefabs) {
    if (!Array.isArray(rows) || rows.some((row) => typeof row !== "string")) {
      throw refuse(rows, "a prefab", "give a list of rows, each of them text");
    }
    const wrong = [...rows.join("")].find((glyph) => (legend[glyph] ?? "player") === "player");
    if (wrong) {
      throw refuse(wrong, "a prefab's glyph", "give it a tile or a template in the legend");
    }
  }
}
