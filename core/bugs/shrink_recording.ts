import { checkKeys } from "../../base/checks.ts";
import { checkRecording, type Recording } from "../engine/saves/recording.ts";
import type { Game } from "../game/game.ts";
import { playRecording, type ReopenOptions, startAgain } from "../rules/reopen.ts";
import { type Bug, shrunkBug } from "./bug.ts";
import { firstBreach, type Step } from "./checked_game.ts";
import type { Invariants } from "./invariants.ts";

const ACTIONS_BETWEEN_SAVES = 100;

/** The code that a recording needs, and what must hold in it. */
export interface ShrinkOptions extends ReopenOptions {
  /** What must hold besides the built-in invariants. */
  readonly invariants?: Invariants;
}

/**
 * Plays a recording until an invariant breaks, and shrinks its actions to a short list that still
 * breaks it. Where a script changed the game by other means, the list starts after the last such
 * change. Gives undefined if nothing breaks.
 */
export function shrinkRecording(given: Recording, options: ShrinkOptions = {}): Bug | undefined {
  checkKeys("option", options, ["rules", "components", "invariants"]);
  const { invariants, ...code } = options, recording = checkRecording(given);
  for (const { start, actions } of stretchesOf(recording, code)) {
    const withSaves = actions.flatMap((action, at): Step[] =>
      at % ACTIONS_BETWEEN_SAVES === 0 ? ["save and load", action] : [action]
    );
    const { breach, played } = firstBreach(start(), withSaves, invariants) ?? {};
    if (!breach) continue;
    const found = { breach, steps: withSaves.slice(0, played) };
    return shrunkBug(start().seed, start, found, invariants);
  }
}

/** The runs of actions between a script's edits, each with the game that it starts from. */
function* stretchesOf(
  recording: Recording,
  code: ReopenOptions,
): Generator<{ start: () => Game; actions: Recording["actions"] }> {
  const { actions, edits } = recording;
  // An edit that a listener made belongs to the action that it interrupted.
  const starts = [...new Set([0, ...edits.map(({ after, event }) => after + Math.sign(event))])];
  const stretch = (step: number) => actions.slice(step, starts.find((next) => next > step));
  if (edits.length === 0) {
    return yield { start: () => startAgain("recording", recording, code), actions };
  }
  let step = 0;
  for (const game of playRecording(recording, code)) {
    if (starts.includes(step)) {
      const kept = game.clone();
      yield { start: () => kept.clone(), actions: stretch(step) };
    }
    if (step++ === starts.at(-1)) return;
  }
}
