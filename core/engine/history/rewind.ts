import { InputError } from "../../../base/errors.ts";
import { restoreSnapshot, takeSnapshot } from "../saves/snapshot.ts";
import type { World } from "../world.ts";
import type { History } from "./history.ts";
import { describeMismatch, Replay } from "./replay.ts";

/**
 * Goes back to just before the action that took the earliest of the last `turns` turns. The replay
 * runs in a game of its own, so that no listener hears it and a failure leaves this one as it was.
 */
export function rewind(world: World, history: History, turns: number): void {
  if (turns === 0) return;
  let target = history.steps;
  for (let left = turns; left > 0 && target > 0; target--) if (history.log.tookTurn(target)) left--;

  const kept = history.checkpoints.filter(({ step }) => step <= target), from = kept.at(-1);
  const standIn = world.game.restart(), { turns: replayed } = standIn;
  if (from) {
    restoreSnapshot(replayed.world, from.snapshot);
    replayed.history.log.restartAt(from.step + 1);
  }
  const replay = new Replay(standIn, history, from?.batches);
  while (replay.step < target && replay.advance());
  if (replay.mismatch) {
    throw new InputError(
      `Cannot rewind: ${describeMismatch(replay.mismatch)}\n` +
        "Rules must keep their state in components and take their chance from game.rng.",
    );
  }
  restoreSnapshot(world, takeSnapshot(replayed.world));
  history.cutAfter(target);
  history.checkpoints = [...kept, ...replayed.history.checkpoints];
}
