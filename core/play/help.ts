import { toHex } from "../../base/format.ts";
import { display } from "../components/display.ts";
import { toRgb } from "../console/colour.ts";
import { markup } from "../console/markup.ts";
import type { Game } from "../game/game.ts";
import { textWidth } from "../text/width.ts";
import { isCharacter } from "../ui/input.ts";
import { DEFAULT_THEME } from "../ui/theme.ts";
import type { Control } from "./key_table.ts";
import { capitalised } from "./questions.ts";

type Entry = readonly [sign: string, colour: string | number, meaning: string];

const ARROWS = ["up", "down", "left", "right"];
/** Players know these by sight, in this order. */
const KNOWN_ROWS = "hjklyubnwasd";
const SHOWN_NAMES = new Map([[" ", "Space"], ["pageup", "PgUp"], ["pagedown", "PgDn"]]);

/** A key's name as it is printed on the key. */
export function keyLabel(key: string): string {
  if (isCharacter(key) && key !== " ") return key;
  return SHOWN_NAMES.get(key) ?? key.split("+").map(capitalised).join("-");
}

/** What a game says to its player when the screen opens. */
export function greetingOf({ turn, rules, warnings }: Game, helpKey?: string): string[] {
  return [
    turn > 0 ? `Welcome back, on turn ${turn}.` : rules.screen?.aim?.replace(/(?<=[.!?]) .*/s, ""),
    helpKey && `Press ${keyLabel(helpKey)} for help.`,
    ...warnings,
  ].filter((line) => line !== undefined);
}

/** All the moves share one line, such as "arrows, hjkl". */
function keyLines(controls: readonly Control[]): [keys: string, meaning: string][] {
  const moves = controls.filter(({ direction }) => direction).flatMap(({ keys }) => keys);
  const inRow = (keys: readonly string[]) =>
    keys.filter(isCharacter).sort().sort((a, b) => KNOWN_ROWS.indexOf(a) - KNOWN_ROWS.indexOf(b))
      .join("");
  const arrows = ARROWS.every((key) => moves.includes(key)) ? "arrows" : "";
  const lines = controls.filter(({ direction }) => !direction).map(({ keys, help }) =>
    help === "run" ? ["Shift, a move", help] : [keyLabel(keys[0]), help]
  );
  const moving = [arrows, inRow(moves)].filter(Boolean).join(", ");
  return [...moving ? [[moving, "move"]] : [], ...lines] as [string, string][];
}

/** The help screen's markup: the aim, the game's keys, what each glyph is, and the rules' text. */
export function helpText(game: Game, controls: readonly Control[], width: number): string {
  const { rules, templates } = game, { aim = "", help } = rules.screen ?? {};
  const keys = keyLines(controls).map(([key, does]): Entry => [key, DEFAULT_THEME.accent, does]);
  const looks = templates.names.map((name) => ({
    ...display.defaults,
    ...templates.get(name).display as object,
    name: name === "player" ? "you" : name,
  }));
  const things = [...rules.tiles, ...looks].map((
    { glyph, colour, name },
  ): Entry => [glyph, colour, name]);
  const parts = [markup`${aim}`, inColumns(keys, width), inColumns(things, width), help];
  return parts.filter(Boolean).join("\n\n");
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
