// What the script's thread posts to the dashboard's.
import type { Picture } from "../../components/live/grid.ts";
import type {
  ChannelView,
  GameView,
  Inspection,
  Present,
  Stretch,
} from "../../components/live/state.ts";

/** A rectangle of a level's cells. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** What has changed on the level since the snapshot before. */
export interface Census {
  /** By `cellKey`. A cell that has become empty has an empty list. */
  readonly cells: ReadonlyMap<number, Inspection["entities"]>;
  /** The tiles, row by row as indexes of `names`, if any of them is new. */
  readonly ground?: Area & { readonly tiles: Uint8Array; readonly names: readonly string[] };
}

export function cellKey(x: number, y: number): number {
  return y * 2 ** 16 + x;
}

export interface Snapshot {
  /** Snapshots with one key are one moment on the timeline; without a key, any change is a new one. */
  readonly key: string | null;
  readonly game: GameView | null;
  readonly view: Picture | null;
  readonly whole: Picture | null;
  readonly census?: Census;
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
