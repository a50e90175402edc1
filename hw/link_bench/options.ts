import { checkOptions } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { type Duration, toCount, toSeconds } from "../../base/units.ts";
import { changeLine, type LineSettings } from "../links/line.ts";
import { LINK_MODES, type LinkMode } from "./result.ts";
import { LARGEST_WINDOW } from "./window.ts";

export interface LinkBenchOptions {
  /** By default echo, or latency where the far end can do nothing else. */
  readonly mode?: LinkMode;
  /** By default the link's own. */
  readonly baud?: number | string;
  /** The run ends at the first of `bytes`, `count` and `duration`; with none, after two seconds. */
  readonly bytes?: number | string;
  /** How many packets, or round trips. */
  readonly count?: number | string;
  readonly duration?: Duration;
  /** Bytes a write, or a round trip. */
  readonly packet?: number | string;
  /** The most bytes in flight. By default it adapts to the link. */
  readonly window?: number | string;
  /** The length of each of the result's `intervals`; half a second by default. */
  readonly interval?: Duration;
  /** Ends the test early, with the result so far. */
  readonly signal?: AbortSignal;
}

/** Options that have been checked, in plain numbers. */
export interface Plan {
  readonly mode: LinkMode | undefined;
  readonly line: LineSettings;
  /** Whether the baud rate was asked for, so that no other will do. */
  readonly insists: boolean;
  readonly bytes: number;
  readonly count: number;
  readonly duration: number;
  readonly packet: number | undefined;
  readonly window: number | undefined;
  readonly interval: number;
  readonly signal: AbortSignal | undefined;
}

const KNOWN = [
  "mode",
  "baud",
  "bytes",
  "count",
  "duration",
  "packet",
  "window",
  "interval",
  "signal",
];
const DEFAULT_SECONDS = 2;

function sizeInFlight(size: number | string | undefined, what: string): number | undefined {
  if (size === undefined) return;
  const bytes = toCount(size, `a ${what} size`);
  if (bytes <= LARGEST_WINDOW) return bytes;
  throw new UsageError(`Cannot use a ${what} of ${bytes} bytes\nThe most is ${LARGEST_WINDOW}.`);
}

export function planRun(line: LineSettings, options: LinkBenchOptions): Plan {
  checkOptions("a link benchmark", options, KNOWN);
  const { mode, baud, signal } = options;
  const refuse = (why: string) => new UsageError(`Cannot run the link benchmark: ${why}`);
  if (mode !== undefined && !LINK_MODES.includes(mode)) {
    throw refuse(`"${mode}" is no mode\nUse one of: ${LINK_MODES.join(", ")}.`);
  }
  if (line.dataBits < 8 && (mode === "send" || mode === "receive")) {
    throw refuse(`${mode} mode needs 8 data bits\nUse echo or latency mode.`);
  }
  const packet = sizeInFlight(options.packet, "packet");
  const window = sizeInFlight(options.window, "window");
  if (packet && window && packet > window) {
    throw refuse(`a packet of ${packet} bytes does not fit a window of ${window}`);
  }
  const count = options.count === undefined ? Infinity : toCount(options.count);
  if (count < Infinity && !packet && mode !== "latency") {
    throw refuse("a count needs a packet size, or latency mode");
  }
  const bytes = Math.min(
    options.bytes === undefined ? Infinity : toCount(options.bytes, "a byte count"),
    count * (packet ?? 1),
  );
  const duration = options.duration === undefined && bytes < Infinity
    ? Infinity
    : toSeconds(options.duration ?? DEFAULT_SECONDS);
  const interval = toSeconds(options.interval ?? 0.5);
  if (duration === 0 || interval === 0) {
    throw refuse("a duration or an interval of 0 measures nothing");
  }
  return {
    mode,
    line: changeLine(line, { baud }),
    insists: baud !== undefined,
    bytes,
    count,
    duration,
    packet,
    window,
    interval,
    signal,
  };
}
