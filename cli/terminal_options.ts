// Options of the commands that take over the terminal.
import { Option } from "@commander-js/extra-typings";
import { COLOUR_DEPTHS } from "../core/console/palette.ts";
import type { Rules } from "../core/engine/rules.ts";
import { rulesNamed } from "../core/rules/create_game.ts";
import { loadRules } from "../runner/files/game_files.ts";

export const coloursOption = new Option(
  "--colours <depth>",
  "in place of what the terminal says it takes",
)
  .choices(COLOUR_DEPTHS);

export const logOption = new Option("--log <file>", "append each key to a debug log");

/** A built-in rule set's name, or the path of a game.json. */
export async function openRules(given: string): Promise<Rules> {
  return /[./\\]/.test(given) ? await loadRules(given) : rulesNamed(given.toLowerCase());
}
