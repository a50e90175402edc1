// From a save or a recording back to a game.
import { checkKeys } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { type Component, givesWay } from "../engine/component.ts";
import { describeMismatch, type Mismatch, Replay } from "../engine/history/replay.ts";
import type { Rules } from "../engine/rules.ts";
import { type DocumentKind, reading } from "../engine/saves/documents.ts";
import { missingComponent } from "../engine/saves/entity_data.ts";
import { checkRecording, pastOf, type Recording } from "../engine/saves/recording.ts";
import type { RuleSource } from "../engine/saves/rule_sources.ts";
import { parseSave } from "../engine/saves/save.ts";
import { setupFrom } from "../engine/saves/setup_data.ts";
import { restoreSnapshot } from "../engine/saves/snapshot.ts";
import { Game } from "../game/game.ts";
import { rulesNamed } from "./create_game.ts";
import { rulesFromDefinition } from "./definition/rules_from_definition.ts";
import type { GameDefinition } from "./definition/schema.ts";

/** The code that a file cannot hold. */
export interface ReopenOptions {
  /** Needed for rules that a script defined. Otherwise they take the place of the file's own. */
  readonly rules?: string | Rules;
  /** Those that a script attached and the rules do not list. */
  readonly components?: readonly Component[];
}

/** How a recording fared when it was played again. */
export interface Verdict {
  /** How many turns were played, up to and including one that differs. */
  readonly turns: number;
  /** Absent if it played as recorded. */
  readonly mismatch?: Mismatch;
}

/**
 * The game that `game.save()` wrote, without its listeners.
 *
 * @example
 * ```ts
 * import { createGame, expect, loadGame } from "gridbench";
 *
 * const game = createGame({ seed: 3 });
 * game.explore(20);
 * expect(loadGame(game.save()).hash()).toBe(game.hash());
 * ```
 */
export function loadGame(text: string, options: ReopenOptions = {}): Game {
  const { state, recording } = parseSave(text);
  const game = startAgain("save", recording, options);
  reading("save", () => {
    restoreSnapshot(game.turns.world, state);
    game.turns.history.resume(pastOf(recording), state);
  });
  return game;
}

/**
 * Plays a recording through, and compares every action's check and the final state.
 *
 * @example
 * ```ts
 * import { createGame, expect, verifyRecording } from "gridbench";
 *
 * const game = createGame({ seed: 3 });
 * game.explore(20);
 * expect(verifyRecording(game.recording()).mismatch).toBeUndefined();
 * ```
 */
export function verifyRecording(recording: Recording, options: ReopenOptions = {}): Verdict {
  const replay = replayOf(recording, options);
  while (replay.step < replay.past.steps && replay.advance());
  const mismatch = replay.mismatch ?? finalMismatch(replay.game, recording);
  return { turns: replay.game.turn, ...mismatch && { mismatch } };
}

/** Yields one game, at the start and after each action. Throws after a step that differs. */
export function* playRecording(recording: Recording, options: ReopenOptions = {}): Generator<Game> {
  const replay = replayOf(recording, options);
  yield replay.game;
  while (replay.step < replay.past.steps && !replay.mismatch) {
    replay.advance();
    yield replay.game;
  }
  const mismatch = replay.mismatch ?? finalMismatch(replay.game, recording);
  if (mismatch) throw new InputError(`Cannot play the recording: ${describeMismatch(mismatch)}`);
}

function replayOf(recording: Recording, options: ReopenOptions): Replay {
  const game = startAgain("recording", checkRecording(recording), options);
  return reading("recording", () => new Replay(game, pastOf(recording)));
}

function finalMismatch(game: Game, { turns, hash }: Recording): Mismatch | undefined {
  if (game.turn === turns && game.hash() === hash) return undefined;
  const difference = game.turn === turns
    ? `the final hash: recorded ${hash}, now ${game.hash()}, though each action's check agrees ` +
      "(a level's arrays, or an object kept in a component, were written to directly)"
    : `the number of turns: recorded ${turns}, now ${game.turn}`;
  return { turn: game.turn, differences: [difference] };
}

/** A new game with the rules and set-up of a save or a recording. */
export function startAgain(kind: DocumentKind, recording: Recording, options: ReopenOptions): Game {
  checkKeys("option", options, ["rules", "components"]);
  const rules = options.rules ? rulesNamed(options.rules) : rulesFrom(kind, recording.rules);
  const game = reading(kind, () => new Game(rules, setupFrom(recording.setup)));
  const { world } = game.turns;
  for (const component of options.components ?? []) world.learn(component);
  const missing = recording.components.find((name) =>
    !world.components.has(name) || givesWay(world.components.get(name))
  );
  if (missing !== undefined) throw missingComponent(missing);
  return game;
}

function rulesFrom(kind: DocumentKind, source: RuleSource): Rules {
  if (source.from === "built-in") return rulesNamed(source.name);
  if (source.from === "game.json") {
    return reading(kind, () => rulesFromDefinition(source.definition as GameDefinition));
  }
  throw new InputError(
    `Cannot open the ${kind}: a script defined its rules (${quoted(source.name)})\n` +
      "Open it from a script, and pass those rules in the `rules` option.",
  );
}
