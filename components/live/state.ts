// What a dashboard tab is told, and what it may ask for. All of it is plain JSON.
import type { Action } from "../../core/engine/rules.ts";
import type { Control } from "../../core/play/key_table.ts";
import type { ChannelState } from "../../hw/channels/mod.ts";
import type { LinkProgress } from "../../hw/link_bench/progress.ts";
import type { ClockKind } from "../../hw/links/clock.ts";
import type { Measurement } from "../../runner/measurement.ts";
import type { DisplayView, FirmwareCommand, FirmwareView, SerialLine } from "./firmware_state.ts";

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

/** One thing in the player's pack. */
export interface CarriedItem {
  readonly name: string;
  /** How the rules list it. */
  readonly label: string;
  readonly edible: boolean;
  /** What can be done with it. */
  readonly actions: readonly Action[];
}

/** The play screen, as far as the page does not draw it in its own way. */
export interface PlayView {
  /** The game's keys. */
  readonly controls: readonly Control[];
  /** What the screen answered to the last key. */
  readonly notes: readonly string[];
  /** The whole screen while a window or a question is open. It then takes the grid's place. */
  readonly screen: Grid | null;
}

/** Before there is a game. */
export const NO_PLAY: PlayView = { controls: [], notes: [], screen: null };

export interface GameView {
  readonly rules: string;
  readonly seed: number;
  readonly turn: number;
  readonly over: boolean;
  readonly player: { readonly x: number; readonly y: number };
  readonly status: readonly { label: string; value: number; max?: number; text?: string }[];
  /** Null under rules that have none. */
  readonly inventory: readonly CarriedItem[] | null;
  readonly messages: readonly string[];
  /** One for each message: "#rrggbb", or null. */
  readonly messageColours: readonly (string | null)[];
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

/** How a pin moves. Only one whose periods agree has a frequency and a duty. */
export type Rhythm =
  | { readonly kind: "still" | "irregular" }
  | { readonly kind: "steady"; readonly frequency: number; readonly duty: number };

export interface Lane extends Stretch {
  readonly edges: readonly number[];
  /** From the last tenth of a second of edges. A line that stood still has a frequency of 0. */
  readonly measured: { frequency: number; duty: number; highSeconds: number };
  /** From the same edges, or for a slow pin from its last two periods. */
  readonly rhythm: Rhythm;
}

export interface RunView {
  readonly name: string;
  readonly phase: "waiting" | "running" | "passed" | "failed" | "error";
  readonly paused: boolean;
  /** The most turns a second; null is as fast as the script goes. */
  readonly speed: number | null;
  /** A script is in charge, which the page can pause and step. */
  readonly scripted: boolean;
  /** What the page may start. */
  readonly tasks: readonly Task[];
}

export type Task = "game" | "link" | "pwm" | "firmware";

export interface DeviceView {
  readonly name: string;
  readonly clock: ClockKind;
  readonly firmware: string | null;
}

export type Series = readonly (readonly [seconds: number, value: number])[];

export interface LinkView {
  readonly name: string;
  /** In bytes a second. */
  readonly throughput: Series;
  /** In seconds. */
  readonly latency: Series;
  readonly histogram?: LinkProgress["histogram"];
  /** How much of the run is done, from 0 to 1. */
  readonly fraction?: number;
}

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
  readonly play: PlayView;
  readonly device: DeviceView | null;
  readonly measurements: readonly (Measurement & { scenario: string })[];
  readonly link: LinkView | null;
  /** The newest that the scenario has opened, with its serial lines and its displays. */
  readonly firmware: FirmwareView | null;
  readonly serial: readonly SerialLine[];
  readonly displays: readonly DisplayView[];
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

/** The player's input. A click is on a cell of `PlayView.screen`, and "resize" sets its width. */
export type PlayCommand =
  | { type: "act"; action: { type: string; [field: string]: unknown } }
  | { type: "key"; key: string }
  | { type: "resize"; columns: number }
  | { type: "click"; x: number; y: number };

/** A request to the script's thread. "record" comes from the hub alone. */
export type Command =
  | PlayCommand
  | FirmwareCommand
  | { type: "set"; channel: number; value: boolean | number | string }
  | { type: "measure"; channel: number }
  | { type: "inspect"; x: number; y: number }
  | { type: "speed"; turnsPerSecond: number | null }
  | { type: "start"; task: Task }
  | { type: "pause" | "resume" | "step" | "allOff" | "record" };

export type TabMessage = Command | ({ type: "look" } & Lookout) | { type: "drawn" };
