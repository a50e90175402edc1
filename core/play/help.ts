import { toHex } from "../../base/format.ts";
import { display } from "../components/display.ts";
import { actionForKey, input } from "../components/input.ts";
import { toRgb } from "../console/colour.ts";
import { markup } from "../console/markup.ts";
import type { Game } from "../game/game.ts";
import { textWidth } from "../text/width.ts";
import { DEFAULT_THEME } from "../ui/theme.ts";

const AIMS = new Map([
  [
    "cave",
    "Go down through the caves. Eat before you starve, but never past full. Move into a creature to attack it, and into a wall to dig.",
  ],
  [
    "scavenger",
    "Reach the exit > of each level. Every turn costs one food, and an enemy's hit takes more. Move into a + to chop it down.",
  ],
]);

/** Each with the action that the rules must have for the key to be listed. */
const KEYS = [
  ["arrows, hjkl", "move", "move"],
  ["HJKL", "run", "move"],
  [".", "wait", "wait"],
  ["x", "explore", "pickUp"],
  [",", "pick up", "pickUp"],
  ["i", "inventory", "pickUp"],
  ["e", "eat", "eat"],
  ["d", "drop", "drop"],
  ["< >", "take the stairs", "descend"],
  ["m", "earlier messages"],
  ["S", "save as"],
  ["q", "save and quit"],
  ["Q", "quit without saving"],
];

type Entry = readonly [sign: string, colour: string | number, meaning: string];

export function aimOf(game: Game): string | undefined {
  return AIMS.get(game.rules.name);
}

/** The help screen's markup: the aim, the keys that these rules take, and what each glyph is. */
export function helpText(game: Game, width: number): string {
  const { accent } = DEFAULT_THEME, { rules, templates } = game;
  const own = Object.keys(game.player.find(input)?.keys ?? {}).flatMap((key) => {
    const action = actionForKey(game, key);
    return action ? [[key, Object.values(action).join(" ")]] : [];
  });
  const keys = [...KEYS.filter(([, , action]) => !action || action in rules.actions), ...own]
    .map(([key, meaning]): Entry => [key, accent, meaning]);
  const looks = templates.names.map((name) => ({
    ...display.defaults,
    ...templates.get(name).display as object,
    name: name === "player" ? "you" : name,
  }));
  const things = [...rules.tiles, ...looks].map((
    { glyph, colour, name },
  ): Entry => [glyph, colour, name]);
  return [aimOf(game), inColumns(keys, width), inColumns(things, width)].filter(Boolean).join(
    "\n\n",
  );
}

function inColumns(entries: Entry[], width: number): string {
  const widest = (part: 0 | 2) =>
    entries.reduce((most, entry) => Math.max(most, textWidth(entry[part])), 0);
  const pad = (text: string, to: number) => text + " ".repeat(to - textWidth(text));
  const signs = widest(0), meanings = widest(2);
  const rows = Math.ceil(
    entries.length / Math.max(1, Math.floor((width + 3) / (signs + meanings + 5))),
  );
  const cells = entries.map(([sign, colour, meaning]) =>
    markup`[[f:${toHex(toRgb(colour))}]]${pad(sign, signs)}[[/]]  ${pad(meaning, meanings)}`
  );
  return Array.from(
    { length: rows },
    (_, row) => cells.filter((_, at) => at % rows === row).join("   ").trimEnd(),
  ).join("\n");
}
