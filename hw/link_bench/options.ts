import { checkFunction, checkOptions } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { type Duration, toCount, toSeconds } from "../../base/units.ts";
import { changeLine, type LineSettings } from "../links/line.ts";
import { LINK_MODES, type LinkMode } from "./result.ts";
import { LARGEST_WINDOW } from "./window.ts";

/** What `benchmarkLink` takes. Amounts may be text, such as "64KiB" or "115.2k". */
export interface LinkBenchOptions {
  /** By default echo, or latency where the far end can do nothing else. */
  readonly mode?: LinkMode;
  /** By default the link's own. */
  readonly baud?: number | string;
  /** The run ends at the first of `bytes`, `count` and `duration`; with none, after two seconds. */
  readonly bytes?: number | string;
  /** How many packets, or round trips. */
  readonly count?: number | string;
  /** In listen mode it counts from the first byte. */
  readonly duration?: Duration;
  /** Bytes a write, or a round trip. */
  readonly packet?: number | string;
  /** The most bytes in flight. By default it adapts to the link. */
  readonly window?: number | string;
  /** The length of each of the result's `intervals`; half a second by default. */
  readonly interval?: Duration;
  /** A command: what starts the stream in listen mode, or what `expect` waits for the reply to. */
  readonly send?: string | Uint8Array;
  /** Times `send` until this regular expression matches the reply. `^` and `$` are a line's ends. */
  readonly expect?: string | RegExp;
  /** How long to wait for a reply (1 s), or in listen mode for the first byte (at least 4 s). */
  readonly timeout?: Duration;
  /** False skips the search for the far end: it is taken to echo, or in send mode to be silent. */
  readonly search?: boolean;
  /** In listen mode, gets the bytes as they come. They are only valid within the call. */
  readonly onBytes?: (bytes: Uint8Array) => void;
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
  readonly send: Uint8Array | undefined;
  readonly expect: RegExp | undefined;
  readonly timeout: number | undefined;
  readonly search: boolean;
  readonly onBytes: LinkBenchOptions["onBytes"];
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
  "send",
  "expect",
  "timeout",
  "search",
  "onBytes",
  "signal",
];
const DEFAULT_SECONDS = 2;

function sizeInFlight(size: number | string | undefined, what: string): number | undefined {
  if (size === undefined) return;
  const bytes = toCount(size, `a ${what} size`);
  if (bytes <= LARGEST_WINDOW) return bytes;
  throw new UsageError(`Cannot use a ${what} of ${bytes} bytes\nThe most is ${LARGEST_WINDOW}.`);
}

const refuse = (why: string) => new UsageError(`Cannot run the link benchmark: ${why}`);

function toCommand(send: string | Uint8Array): Uint8Array {
  const bytes = typeof send === "string" ? new TextEncoder().encode(send) : send;
  if (bytes instanceof Uint8Array && bytes.length > 0) return bytes;
  throw refuse("there is nothing to send\nGive send some text or bytes.");
}

function toPattern(expect: string | RegExp): RegExp {
  const wayOut = "Put a \\ before each of ( ) [ ] | ? * + that stands for itself.";
  let pattern: RegExp;
  try {
    // A global or sticky pattern would remember where it last matched.
    const flags = expect instanceof RegExp ? expect.flags.replace(/[gmy]/g, "") : "";
    pattern = new RegExp(expect, `${flags}m`);
  } catch {
    throw refuse(`${quoted(expect)} is no regular expression\n${wayOut}`);
  }
  if (!pattern.test("")) return pattern;
  throw refuse(`the pattern ${pattern.source} matches even an empty reply\n${wayOut}`);
}

/** Refuses an option that the run would ignore. */
function checkUse(options: LinkBenchOptions, mode: LinkMode | undefined): void {
  const { send, expect, search } = options, listening = mode === "listen";
  const stray = (...keys: (keyof LinkBenchOptions)[]) =>
    keys.find((key) => options[key] !== undefined);
  if (expect !== undefined && mode !== "latency") {
    throw refuse(`expect times round trips, so it cannot go with ${mode} mode`);
  }
  if (expect !== undefined && send === undefined) throw refuse("expect needs a command to send");
  if (listening || expect !== undefined) {
    const key = listening ? stray("packet", "window", "count") : stray("packet", "window", "bytes");
    if (key) throw refuse(`${key} has no use ${listening ? "in listen mode" : "with expect"}`);
  } else if (stray("send", "timeout")) {
    throw refuse(`${stray("send", "timeout")} goes with expect, or with listen mode`);
  }
  if (options.onBytes !== undefined) {
    checkFunction("onBytes", options.onBytes);
    if (!listening) throw refuse("onBytes goes with listen mode");
  }
  if (search === false && mode === "receive") {
    throw refuse(
      "receive mode must find our firmware\nFor a device's own stream, use listen mode.",
    );
  }
}

export function planRun(line: LineSettings, options: LinkBenchOptions): Plan {
  checkOptions("a link benchmark", options, KNOWN);
  const { baud, signal, onBytes, search = true } = options;
  const mode = options.mode ?? (options.expect === undefined ? undefined : "latency");
  if (mode !== undefined && !LINK_MODES.includes(mode)) {
    throw refuse(`"${mode}" is no mode\nUse one of: ${LINK_MODES.join(", ")}.`);
  }
  checkUse(options, mode);
  const send = options.send === undefined ? undefined : toCommand(options.send);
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
    count * (packet ?? send?.length ?? 1),
  );
  const duration = options.duration === undefined && bytes < Infinity
    ? Infinity
    : toSeconds(options.duration ?? DEFAULT_SECONDS);
  const interval = toSeconds(options.interval ?? 0.5);
  const timeout = options.timeout === undefined ? undefined : toSeconds(options.timeout);
  if (duration === 0 || interval === 0 || timeout === 0) {
    throw refuse("a duration, an interval or a timeout of 0 measures nothing");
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
    send,
    expect: options.expect === undefined ? undefined : toPattern(options.expect),
    timeout,
    search,
    onBytes,
    signal,
  };
}
