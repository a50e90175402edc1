import { checkList } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { checkGame } from "../engine/arguments.ts";
import type { Action } from "../engine/rules.ts";
import type { Game } from "../game/game.ts";
import { loadGame } from "../rules/reopen.ts";
import {
  type Invariant,
  type Invariants,
  NOTHING_THROWS,
  SAVES_PLAY_ON,
  withBuiltIn,
} from "./invariants.ts";

/** An action, or the moment from which a loaded copy of the game plays along and must agree. */
export type Step = Action | "save and load";

/** An invariant that did not hold. */
export interface Breach {
  /** Its name. */
  readonly invariant: string;
  /** What was seen. */
  readonly message: string;
  /** What was thrown, if anything was. */
  readonly cause?: unknown;
}

/** The breach that an error makes. */
export function breachBy(invariant: string, cause: unknown): Breach {
  const name = cause instanceof Error && invariant === NOTHING_THROWS ? `${cause.name}: ` : "";
  return { invariant, message: name + (cause instanceof Error ? cause.message : cause), cause };
}

/** Plays steps on a game, and checks the invariants after each. */
export class CheckedGame {
  readonly #invariants: [string, Invariant][];
  readonly #checksSaves: boolean;
  #loaded: Game | undefined;

  constructor(readonly game: Game, invariants: Invariants = {}) {
    this.#invariants = withBuiltIn(invariants);
    this.#checksSaves = invariants[SAVES_PLAY_ON] !== false;
  }

  /** Plays one step. */
  play(step: Step): Breach | undefined {
    if (step === "save and load") return this.finish() ?? this.#saveAndLoad();
    try {
      this.game.act(step);
    } catch (error) {
      return breachBy(NOTHING_THROWS, error);
    }
    try {
      this.#loaded?.act(step);
    } catch (error) {
      return breachBy(SAVES_PLAY_ON, error);
    }
    return this.check();
  }

  /** Checks the game as it stands. */
  check(): Breach | undefined {
    for (const [invariant, holds] of this.#invariants) {
      let result: unknown;
      try {
        result = holds(this.game);
      } catch (error) {
        return breachBy(invariant, error);
      }
      if (result === true || result === undefined) continue;
      if (result === false) return { invariant, message: "it returned false" };
      throw new InputError(
        `Cannot check ${quoted(invariant)}: it returned ${quoted(result)}\n` +
          "An invariant returns true or false, or throws. It cannot be async.",
      );
    }
  }

  /** The checks that are too slow for every action: drawing the game, and comparing its copy. */
  finish(): Breach | undefined {
    const { game } = this, loaded = this.#loaded;
    try {
      game.screen();
    } catch (error) {
      return breachBy(NOTHING_THROWS, error);
    }
    if (!loaded || loaded.hash() === game.hash()) return undefined;
    const [first, second] = [game, loaded].map(factsOf);
    const at = first.findIndex((fact, at) => fact !== second[at]);
    const message = at < 0
      ? `on turn ${game.turn} the loaded game's state differs`
      : `the game has ${first[at]}, and the loaded one ${second[at]}`;
    return { invariant: SAVES_PLAY_ON, message };
  }

  #saveAndLoad(): Breach | undefined {
    const { game } = this;
    if (!this.#checksSaves) return undefined;
    try {
      const components = [...game.turns.world.components.values()];
      this.#loaded = loadGame(game.save(), { rules: game.rules, components });
    } catch (error) {
      return breachBy(SAVES_PLAY_ON, error);
    }
  }
}

function factsOf(game: Game): string[] {
  const status = game.status().map(({ label, value }) => `${label} ${value}`);
  return [`turn ${game.turn}`, `the player at (${game.player.x}, ${game.player.y})`, ...status];
}

/** The first breach in playing `steps`, and how many of them it took. `after` sees each step. */
export function firstBreach(
  game: Game,
  steps: readonly Step[],
  invariants?: Invariants,
  after?: (game: Game) => void,
): { breach: Breach; played: number } | undefined {
  const checked = new CheckedGame(game, invariants);
  let breach = checked.check(), played = 0;
  while (!breach && played < steps.length && !game.over) {
    breach = checked.play(steps[played++]);
    after?.(game);
  }
  breach ??= checked.finish();
  return breach && { breach, played };
}

/**
 * Plays the steps, and throws at the first that breaks an invariant. The tests that `gridbench fuzz`
 * writes call this. The built-in invariants are always among them.
 */
export function playChecked(game: Game, steps: readonly Step[], invariants?: Invariants): void {
  checkGame(game);
  checkList("steps", steps, "find");
  const found = firstBreach(game, steps, invariants);
  if (!found) return;
  const { breach: { invariant, message, cause }, played } = found;
  const text = `${quoted(invariant)} is broken after step ${played} of ${steps.length}: ${message}`;
  throw Object.assign(new Error(text, { cause }), { name: "AssertionError" });
}
