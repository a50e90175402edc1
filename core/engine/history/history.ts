import { type Snapshot, takeSnapshot } from "../saves/snapshot.ts";
import type { World } from "../world.ts";
import { Past } from "./past.ts";
import type { Outcome } from "./step_log.ts";

/** Steps between checkpoints: a short rewind replays at most this many. */
const CHECKPOINT_EVERY = 512;

/** The state after a step. */
export interface Checkpoint {
  readonly step: number;
  /** How many batches of edits it includes, if some that followed the step may be among them. */
  readonly batches?: number;
  readonly snapshot: Snapshot;
}

/** A running game's past, as it grows, and the checkpoints from which to replay parts of it. */
export class History extends Past {
  /** Oldest first. They thin out with age, so that a million steps keep about twenty. */
  checkpoints: Checkpoint[] = [];
  readonly #world: World;

  constructor(world: World) {
    super();
    this.#world = world;
  }

  /** Closes the start or an action, and hands the game back to the script. */
  addStep(action: number, outcome: Outcome): void {
    const { log } = this, { journal, player, game } = this.#world;
    const step = log.length, at = log.add(action), { words } = log;
    words[at] = outcome;
    words[at + 1] = player.x;
    words[at + 2] = player.y;
    journal.takeCheck(words, at + 3);
    journal.handToScript();
    if (step % CHECKPOINT_EVERY === 0 && step > 0) {
      this.checkpoints.push({ step, snapshot: takeSnapshot(this.#world) });
      this.#thinOut(step);
    }
    this.trends.add(step, game.status());
  }

  keepEdits(event: number): void {
    const edits = this.#world.journal.takeEdits();
    if (edits) this.batches.push({ after: this.steps, event, edits });
  }

  /** For a game that was loaded. The saved state is a checkpoint that is never thinned out. */
  resume(past: Past, snapshot: Snapshot): void {
    this.copyFrom(past);
    this.checkpoints = [{ step: this.steps, batches: this.batches.length, snapshot }];
  }

  override copyFrom(other: Past): void {
    super.copyFrom(other);
    this.checkpoints = other instanceof History ? [...other.checkpoints] : [];
  }

  /** Gaps stay within a checkpoint's age, so going back n steps replays about n at most. */
  #thinOut(now: number): void {
    this.checkpoints = this.checkpoints.filter(({ step, batches }) => {
      const number = step / CHECKPOINT_EVERY, age = (now - step) / CHECKPOINT_EVERY;
      return batches !== undefined || age < 4 * (number & -number);
    });
  }
}
