// What the script's thread posts to the dashboard's.
import type { Picture } from "../../components/live/grid.ts";
import type { ChannelView, GameView, Present, Stretch } from "../../components/live/state.ts";

export interface Snapshot {
  /** Snapshots with one key are one moment on the timeline; without a key, any change is a new one. */
  readonly key: string | null;
  readonly game: GameView | null;
  readonly view: Picture | null;
  readonly whole: Picture | null;
  readonly channels: readonly ChannelView[];
  /** Counts the scenarios, since each has a board and a clock of its own. */
  readonly epoch: number;
  /** The emulated board's time in seconds; null where pins cannot be watched all the time. */
  readonly boardTime: number | null;
}

export interface Bulletin {
  readonly snapshot: Snapshot;
  /** The parts that have changed. */
  readonly present: Partial<Present>;
  readonly stretches: readonly Stretch[];
  /** The answer to a "record" command. */
  readonly recording?: { readonly text: string | undefined };
}
