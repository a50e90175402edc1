import { checkKeys, checkText } from "../../../base/checks.ts";
import { InputError, within } from "../../../base/errors.ts";
import type { Rules } from "../../engine/rules.ts";
import { MOST_THINGS } from "../../engine/world.ts";
import { jsonSizeProblem } from "../../text/json_size.ts";
import { createGame } from "../create_game.ts";
import { tryKeys } from "./try_keys.ts";
import { rulesFromDefinition } from "./rules_from_definition.ts";

/** Of the file's text: room for several levels of 1000×1000. */
export const LARGEST_GAME_JSON = 20e6;

const MOST_CELLS = 20e6;

/** How `parseGameJson` names the file, and which rules the file changes. */
export interface GameJsonOptions {
  /** Errors begin with it. "game.json" by default. */
  readonly fileName?: string;
  /** Rules of your own to build on, in place of the built-in ones that the file names. */
  readonly base?: Rules;
}

/** Reads a game.json. An error names the file, the path in it, and what was expected. */
export async function parseGameJson(text: string, options: GameJsonOptions = {}): Promise<Rules> {
  checkText("a game.json", text);
  checkKeys("option", options, ["fileName", "base"]);
  const { checkDefinition } = await import("./schema.ts");
  return within(options.fileName ?? "game.json", () => {
    const definition = checkDefinition(parseJson(text));
    const rules = rulesFromDefinition(definition, options.base);
    tryOut(rules, definition.levels?.length ?? 1);
    return rules;
  });
}

function parseJson(text: string): unknown {
  if (text.length > LARGEST_GAME_JSON) {
    throw new InputError(`Cannot read it: it is over the limit of ${LARGEST_GAME_JSON / 1e6} MB`);
  }
  const problem = jsonSizeProblem(text);
  if (problem) throw new InputError(`Cannot read it: ${problem}`);
  if (text.trim() === "") throw new InputError("Cannot read it: it is empty");
  try {
    return JSON.parse(text.replace(/^\ufeff/, ""));
  } catch (error) {
    const why = (error as Error).message.replace(/\s+/g, " ");
    throw new InputError(
      `Cannot read it as JSON: ${why}\nJSON needs straight double quotes and decimal points, ` +
        "and has no comments or trailing commas.",
    );
  }
}

/** Builds each level and template once, so that a mistake shows now and not five levels down. */
function tryOut(rules: Rules, levels: number): void {
  // On the smallest map, so that a fault in the player's template is not taken for a level's.
  const scratch = within(
    "templates.player",
    () => createGame({ rules, map: "@", legend: { "@": "player" } }),
  );
  for (const name of scratch.templates.names) {
    within(`templates.${name}`, () => {
      const entity = scratch.create(name);
      const named = [entity.find("interaction")?.gives, entity.find("corpseDropper")?.corpse];
      for (const other of named) if (other) scratch.templates.get(other as string);
    });
  }
  tryKeys(rules);
  const game = createGame({ rules });
  for (let depth = 1, cells = 0, things = 0; depth <= levels; depth++) {
    const level = game.levelAt(depth);
    if (!level) continue;
    cells += level.tiles.length;
    things += level.creatures.size + level.items.length;
    if (cells <= MOST_CELLS && things <= 2 * MOST_THINGS) continue;
    const [what, most] = cells > MOST_CELLS
      ? ["cells", `${MOST_CELLS / 1e6} million`]
      : ["creatures and items", (2 * MOST_THINGS).toLocaleString("en")];
    throw new InputError(
      `levels[${depth - 1}]: Cannot use so many ${what}: expected ${most} at most`,
    );
  }
}
