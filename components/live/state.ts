// What a dashboard tab is told, and what it may ask for. All of it is plain JSON.
import type { ChannelState } from "../../hw/channels/mod.ts";
import type { ClockKind } from "../../hw/links/clock.ts";
import type { Measurement } from "../../runner/measurement.ts";

export type { ChannelState, Measurement };

/** How far back a timeline goes. */
export const MOST_MOMENTS = 2000;

/** Cells, and where the top left one lies in the level. */
export interface Grid {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly rows: readonly string[];
  /** Colours (0xRRGGBB) row by row, as pairs of a colour and the number of cells that have it. */
  readonly fg: readonly number[];
  readonly bg: readonly number[];
}

export interface GameView {
  readonly rules: string;
  readonly seed: number;
  readonly turn: number;
  readonly over: boolean;
  readonly player: { readonly x: number; readonly y: number };
  readonly status: readonly { label: string; value: number; max?: number; text?: string }[];
  /** Null under rules that have none. */
  readonly inventory: readonly { name: string; edible: boolean }[] | null;
  readonly messages: readonly string[];
  /** The types of action that the rules know. */
  readonly actions: readonly string[];
  /** How often each has happened to the player. A page sounds when one goes up. */
  readonly cues: { readonly move: number; readonly eat: number; readonly hit: number };
}

/** What a channel was told to do. What its pins did is in `Lane`. */
export interface ChannelView {
  readonly name: string;
  readonly pins: readonly number[];
  readonly state: ChannelState;
}

/** One pin's edges from `from` to `until`, in seconds on the board's clock. */
export interface Stretch {
  readonly pin: number;
  readonly from: number;
  readonly until: number;
  /** The level at `from`. */
  readonly initial: boolean;
  readonly edges: ArrayLike<number>;
}

export interface Lane extends Stretch {
  readonly edges: readonly number[];
  /** From the last tenth of a second of edges. A line that stood still has a frequency of 0. */
  readonly measured: { frequency: number; duty: number; highSeconds: number };
}

export interface RunView {
  readonly name: string;
  readonly phase: "waiting" | "running" | "passed" | "failed" | "error";
  readonly paused: boolean;
  /** The most turns a second; null is as fast as the script goes. */
  readonly speed: number | null;
  /** What the page may start. */
  readonly tasks: readonly Task[];
}

export type Task = "game" | "link" | "pwm";

export interface DeviceView {
  readonly name: string;
  readonly clock: ClockKind;
  readonly firmware: string | null;
}

export type Series = readonly (readonly [seconds: number, value: number])[];

export interface Inspection {
  readonly x: number;
  readonly y: number;
  readonly tile: string | null;
  readonly entities: readonly {
    readonly name: string;
    readonly components: readonly { name: string; fields: readonly [string, string][] }[];
  }[];
}

/** The parts that belong to the present alone, and not to a moment on the timeline. */
export interface Present {
  readonly run: RunView;
  readonly device: DeviceView | null;
  readonly measurements: readonly (Measurement & { scenario: string })[];
  /** Throughput in bytes a second; latency in seconds. */
  readonly link: { name: string; throughput: Series; latency: Series } | null;
  readonly inspections: readonly Inspection[];
  readonly notices: readonly { id: number; text: string }[];
}

export interface LiveState extends Present {
  readonly game: GameView | null;
  readonly grid: Grid | null;
  readonly channels: readonly ChannelView[];
  readonly pins: readonly Lane[];
  /** Moments are numbered from `first` to `last`. `at` is the one shown, or null for the present. */
  readonly timeline: { first: number; last: number; at: number | null; hasWhole: boolean };
  /** The script has not yet taken a command that was sent a while ago. */
  readonly stalled: boolean;
}

/** What a tab looks at. */
export interface Lookout {
  readonly whole: boolean;
  readonly at: number | null;
}

/** A request to the script's thread. */
export type Command =
  | { type: "act"; action: { type: string; direction?: string; item?: string } }
  | { type: "set"; channel: number; value: boolean | number | string }
  | { type: "measure"; channel: number }
  | { type: "inspect"; x: number; y: number }
  | { type: "speed"; turnsPerSecond: number | null }
  | { type: "start"; task: Task }
  | { type: "pause" | "resume" | "step" | "allOff" };

export type TabMessage = Command | ({ type: "look" } & Lookout) | { type: "drawn" };
