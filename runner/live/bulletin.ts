// What the script's thread posts to the dashboard's.
import type { Screen } from "../../core/console/screen.ts";
import type { ChannelView, GameView, Present, Stretch } from "./state.ts";

/** A screen's cells, and where the top left one lies in the level. */
export interface Picture extends Pick<Screen, "width" | "height" | "glyphs" | "fg" | "bg"> {
  readonly x: number;
  readonly y: number;
}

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
}
