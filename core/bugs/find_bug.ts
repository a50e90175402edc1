import { checkFunction, checkKeys, checkWhole } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import type { Bot } from "../engine/rules.ts";
import type { Game } from "../game/game.ts";
import { Rng } from "../generators/rng.ts";
import { createGame, type GameOptions } from "../rules/create_game.ts";
import { type Bug, shrunkBug } from "./bug.ts";
import { breachBy, CheckedGame, type Step } from "./checked_game.ts";
import { type Invariants, NOTHING_THROWS } from "./invariants.ts";
import { randomPlayer } from "./random_player.ts";
import type { BreakingSteps } from "./shrink.ts";

/** On average, a game is saved and loaded once in so many actions. */
const ACTIONS_BETWEEN_SAVES = 150;
/** The stream of a seed that chooses the actions. The game's own streams have small numbers. */
const PLAYER_STREAM = 0x7fff_0001;

/** The options of `createGame`, and how to search. `seed` is that of the first game. */
export interface FindBugOptions extends Omit<GameOptions, "seed"> {
  /** The first game's seed, 1 by default. Each further game takes the next. */
  readonly seed?: number;
  /** What must hold besides the built-in invariants. */
  readonly invariants?: Invariants;
  /** How many games to play, 50 by default. */
  readonly games?: number;
  /** The most actions in one game, 1000 by default. */
  readonly actions?: number;
  /** Makes a share of the actions, in place of the rules' own bot. */
  readonly bot?: Bot;
  /** Called after each game in which nothing broke, with how many have been played. */
  readonly onGame?: (played: number) => void;
}

/** What a search did and found. */
export interface BugSearch {
  /** The first bug, which ends the search. */
  readonly bug?: Bug;
  /** How many games were begun. */
  readonly games: number;
  /** How many actions of each of the rules' types were played. A 0 marks a gap in the search. */
  readonly actions: Readonly<Record<string, number>>;
}

/**
 * Plays seeded random and bot actions until an invariant breaks, and shrinks them to a short list.
 * Built in are: nothing throws, hp never passes maxHp, and a loaded save plays on the same.
 *
 * @example
 * ```ts
 * import { expect, findBug } from "gridbench";
 *
 * const { bug } = findBug({
 *   map: "#@.%#",
 *   invariants: { "the pack stays empty": (game) => game.player.inventory.length === 0 },
 * });
 * expect(bug?.steps).toHaveLength(3); // east, east, pick up
 * ```
 */
export function findBug(options: FindBugOptions = {}): BugSearch {
  checkKeys("option", options, Object.keys(options ?? {}));
  const { invariants, games = 50, actions: most = 1000, bot, onGame, ...rest } = options;
  const { seed: first = 1, ...setup } = rest, actions: Record<string, number> = {};
  checkWhole("a number of games", games, 1);
  checkWhole("a number of actions", most, 1);
  checkWhole("a seed", first, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER - games);
  if (bot !== undefined) checkFunction("a bot", bot);
  for (let played = 1; played <= games; played++) {
    const seed = first + played - 1, start = () => createGame({ ...setup, seed });
    let game: Game;
    try {
      game = start();
    } catch (error) {
      // Options that are wrong are wrong for the first seed too.
      if (played === 1 && error instanceof InputError) throw error;
      const breach = breachBy(NOTHING_THROWS, error);
      const bug = { ...breach, seed, start, steps: [], stepsBefore: 0, repeats: true };
      return { bug, games: played, actions };
    }
    for (const type of Object.keys(game.rules.actions)) actions[type] ??= 0;
    const found = playUntilBroken(new CheckedGame(game, invariants), most, bot, actions);
    if (found) return { bug: shrunkBug(seed, start, found, invariants), games: played, actions };
    onGame?.(played);
  }
  return { games, actions };
}

function playUntilBroken(
  checked: CheckedGame,
  most: number,
  bot: Bot | undefined,
  counts: Record<string, number>,
): BreakingSteps | undefined {
  const { game } = checked, rng = new Rng(game.seed, PLAYER_STREAM);
  const choose = randomPlayer(game, rng, bot), steps: Step[] = [];
  const play = (step: Step) => checked.play(steps[steps.push(step) - 1]);
  let breach = checked.check();
  for (let left = most; !breach && left > 0 && !game.over; left--) {
    const action = choose(game);
    if (!action) break;
    counts[action.type]++;
    breach = play(action);
    if (!breach && rng.chance(1 / Math.min(most / 2 + 1, ACTIONS_BETWEEN_SAVES))) {
      breach = play("save and load");
    }
  }
  breach ??= checked.finish();
  return breach && { steps, breach };
}
