import { Game, type GameSetup } from "../engine/game.ts";
import type { Rules } from "../engine/rules.ts";
import { unknownName } from "../errors.ts";
import { cave } from "./cave/mod.ts";

const BUILT_IN = new Map([["cave", cave]]);

export interface GameOptions extends GameSetup {
  /** A built-in rule set's name ("cave" by default), or rules of your own. */
  readonly rules?: string | Rules;
}

export function createGame({ rules = "cave", ...setup }: GameOptions = {}): Game {
  const found = typeof rules === "string" ? BUILT_IN.get(rules) : rules;
  if (!found) throw unknownName("rule set", rules, BUILT_IN.keys());
  return new Game(found, setup);
}
