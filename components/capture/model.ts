// What the capture viewer's page and its server say to each other. The edges stay on the server,
// and a page is sent one screenful at a time, so its memory does not grow with the file.
import type { Span } from "../../hw/signals/waveform/trace.ts";

/** Wider screens get coarser columns. */
export const MOST_COLUMNS = 4096;

/** A stretch of time, cut into columns of one pixel. */
export interface Viewport extends Span {
  readonly columns: number;
}

/** Things on one lane that a reader can jump between, such as its glitches. */
export interface MarkGroup {
  /** What one is called: "framing error". */
  readonly noun: string;
  readonly count: number;
  /** The index of the lane that shows them. */
  readonly lane: number;
  readonly tone: "bad" | "warn";
}

/** One of a group, counted from 0. */
export interface Mark extends Span {
  readonly index: number;
  /** How much time to show around it, so that its neighbours are in view. */
  readonly context: number;
}

/** A row of the viewer. */
export interface LaneOutline {
  readonly kind: LanePicture["kind"];
  /** The channel's. */
  readonly name: string;
  /** What the row shows of it, such as "duty" or "bytes". */
  readonly aspect: string;
}

/** All that a page knows of a capture before it asks for a picture. */
export interface CaptureOutline extends Span {
  /** Tells this capture from one that is served later at the same address. */
  readonly id: string;
  /** The file or device. */
  readonly name: string;
  /** Where the times and other findings come from, a sentence each. */
  readonly facts: readonly string[];
  /** What could make the picture wrong. */
  readonly notes: readonly string[];
  /** The smallest step between two times. */
  readonly resolution: number;
  readonly lanes: readonly LaneOutline[];
  readonly groups: readonly MarkGroup[];
}

/** From one column to another; they have fractions. Things that share a column make one run. */
export type Run<Rest extends unknown[] = []> = [left: number, right: number, ...Rest];

/** A line's levels. Each run has the number of its edges. */
export interface EdgesPicture {
  readonly kind: "edges";
  /** At the left border. */
  readonly high: boolean;
  readonly runs: Run<[edges: number]>[];
  readonly unknown: Run[];
}

/** A figure of each period. A run has its least and greatest, in thousandths of the range. */
export interface PlotPicture {
  readonly kind: "plot";
  readonly runs: Run<[least: number, most: number]>[];
  /** The labels of the range's bottom and top; empty without a run. */
  readonly range: string[];
}

/** Decoded items. One that has room has its labels, the longest first, and an LED its colour. */
export interface ItemsPicture {
  readonly kind: "items";
  readonly runs: Run<[labels?: string[], colour?: string]>[];
}

/** `summary` says in words what the lane has in view. */
export type LanePicture = (EdgesPicture | PlotPicture | ItemsPicture) & { summary: string };

/** One screenful. */
export interface Picture extends Viewport {
  readonly lanes: LanePicture[];
  /** For each group. */
  readonly marks: Run[][];
}

/** A capture, as the routes use it. A page reaches it by numbers alone. */
export interface CaptureSource {
  readonly outline: CaptureOutline;
  picture(viewport: Viewport): Picture;
  /** What each lane has at that time, in words. */
  readings(time: number): string[];
  /**
   * The mark that lies `step` places after the first one from `time` on. The ends are joined.
   * Nothing where there is no such group.
   */
  mark(group: number, time: number, step: number): Mark | undefined;
}
