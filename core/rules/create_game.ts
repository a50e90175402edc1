import { unknownName } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { checkGame } from "../engine/arguments.ts";
import { vocabularyOf } from "../engine/map_level.ts";
import type { Bot, Rules } from "../engine/rules.ts";
import { noteSource } from "../engine/saves/rule_sources.ts";
import { type GameSetup, keepSetup } from "../engine/setup.ts";
import { deriveRules, type RuleChanges } from "../game/extend_rules.ts";
import { Game } from "../game/game.ts";
import { applyLegend } from "../maps/editors/apply_legend.ts";
import { EditorMap } from "../maps/editors/editor_map.ts";
import { cave } from "./cave/mod.ts";
import { dungeon } from "./dungeon/mod.ts";
import { scavenger } from "./scavenger/mod.ts";

const BUILT_IN = new Map([cave, dungeon, scavenger].map((rules) => {
  const { name } = rules;
  return [name, noteSource(frozen(rules), { name, from: "built-in" })];
}));

/** Every game in the process shares the built-in rules, so none may change them. */
function frozen<T>(value: T): T {
  if (typeof value === "object" && value !== null) Object.values(value).forEach(frozen);
  return Object.freeze(value);
}

/** All that decides how a game begins. */
export interface GameOptions extends GameSetup {
  /** A built-in rule set's name ("cave" by default), or rules of your own. */
  readonly rules?: string | Rules;
}

export function rulesNamed(rules: string | Rules): Rules {
  if (rules instanceof Promise) throw new InputError("Cannot use a promise as rules: await it");
  const found = typeof rules === "object" ? rules : BUILT_IN.get(rules);
  if (!found && /\.json$/i.test(String(rules))) {
    throw new InputError(
      `Cannot use a file's name as rules\nIn a script, await loadRules(${quoted(rules)}) reads it.`,
    );
  }
  if (!found) throw unknownName("rule set", rules, BUILT_IN.keys());
  return found;
}

/**
 * Starts a game. The same options and actions always give the same game.
 *
 * @example
 * ```ts
 * import { createGame, expect } from "gridbench";
 *
 * const game = createGame({ rules: "cave", seed: 7, map: "#@%#" });
 * game.move("east");
 * game.pickUp();
 * expect(game.player.inventory).toHaveLength(1);
 * expect(game.turn).toBe(2);
 * ```
 */
export function createGame(options: GameOptions = {}): Game {
  const setup = keepSetup(options), rules = rulesNamed(options.rules ?? cave);
  if (!(options.map instanceof EditorMap)) return new Game(rules, setup);
  const templates = Object.keys({ ...rules.templates, ...setup.templates });
  const words = vocabularyOf(rules, templates);
  const { map, legend, warnings } = applyLegend(options.map, setup.legend ?? {}, words);
  const game = new Game(rules, { ...setup, map, legend });
  game.warnings.unshift(...warnings);
  return game;
}

/**
 * New rules that are `base` but for the changes.
 *
 * @example
 * ```ts
 * import { createGame, expect, extendRules, item } from "gridbench";
 *
 * const orchard = extendRules("cave", {
 *   name: "orchard",
 *   templates: { pear: item({ glyph: "p", edible: { nutrition: 40 } }) },
 *   legend: { p: "pear" },
 * });
 *
 * const game = createGame({ rules: orchard, map: "#@p#" });
 * game.move("east");
 * game.pickUp();
 * expect(game.eat("pear")).toBe(true);
 * ```
 */
export function extendRules(base: string | Rules, changes: RuleChanges): Rules {
  return deriveRules(rulesNamed(base), changes);
}

/** The bot that the game's rules bring. */
export function botFor(game: Game): Bot {
  checkGame(game);
  const { rules } = game;
  if (rules.bot) return rules.bot;
  throw new InputError(`Cannot find a bot for the ${rules.name} rules: give them a \`bot\``);
}
