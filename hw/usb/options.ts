import { checkOptions } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { type Duration, toCount, toSeconds } from "../../base/units.ts";
import { IN } from "./device.ts";
import type { PacketPattern } from "./packet_patterns.ts";

export const USB_MODES = ["both", "in", "out", "loop"] as const;
export const USB_PATTERNS = ["auto", "zeros", "mod63", "mod256", "none"] as const;

/** How a running USB benchmark is doing. */
export interface UsbProgress {
  /** Of the run that is going on: "in" is toward the host, and "loop" is out and back. */
  readonly direction: "in" | "out" | "loop";
  /** Since this direction's run began. */
  readonly seconds: number;
  /** How much of this direction's run is done, from 0 to 1. */
  readonly fraction: number;
  /** Since the report before this one. */
  readonly bytesPerSecond: number;
}

/** What `benchmarkUsb` takes. Amounts may be text, such as "64KiB". */
export interface UsbBenchOptions {
  /** "both" (the default) is IN and then OUT. "loop" expects back on IN what went OUT. */
  readonly mode?: "both" | "in" | "out" | "loop";
  /** How much to move each way. Without it, the run lasts for `duration`. */
  readonly bytes?: number | string;
  /** Each way. The default is 2 s. */
  readonly duration?: Duration;
  /** Bytes a transfer. */
  readonly size?: number | string;
  /** Transfers in flight. */
  readonly depth?: number | string;
  /** What each packet holds. "auto" recognises it on IN, and sends the same OUT. */
  readonly pattern?: "auto" | PacketPattern | "none";
  /** How long the device may move nothing. The default is 2 s. */
  readonly timeout?: Duration;
  /** Tells apart devices with the same ids. A device's path does so too. */
  readonly serialNumber?: string;
  /** By default the first with the bulk endpoints needed, a vendor-specific one before others. */
  readonly interface?: number | string;
  /** An address such as 0x81, or its number. */
  readonly inEndpoint?: number | string;
  /** An address such as 0x02. */
  readonly outEndpoint?: number | string;
  /** Borrows the interface from its kernel driver, on Linux. */
  readonly detach?: boolean;
  /** Ends the run early, with the result so far. */
  readonly signal?: AbortSignal;
  /** Hears the rate about ten times a second. */
  readonly onProgress?: (progress: UsbProgress) => void;
}

const KEYS = [
  ...["mode", "bytes", "duration", "size", "depth", "pattern", "timeout", "serialNumber"],
  ...["interface", "inEndpoint", "outEndpoint", "detach", "signal", "onProgress"],
];
const LARGEST_TRANSFER = 2 ** 20, DEEPEST_QUEUE = 64, LONGEST_TIMEOUT = 3600;
const DEFAULT_SECONDS = 2;

export type UsbSettings = ReturnType<typeof toUsbSettings>;

function oneOf<T extends string>(value: T, choices: readonly T[], what: string): T {
  if (choices.includes(value)) return value;
  throw new UsageError(`Cannot use "${value}" as ${what}\nUse one of: ${choices.join(", ")}.`);
}

/** A whole number, in decimal or as 0x81; else NaN. */
function toWhole(value: number | string): number {
  return /^(\d+|0x[\da-f]+)$/i.test(String(value)) ? Number(value) : NaN;
}

function within(value: number | string, least: number, most: number, what: string): number {
  const number = toWhole(value);
  if (number >= least && number <= most) return number;
  throw new UsageError(`Cannot use ${value} as ${what}\nGive ${least} to ${most}.`);
}

function toAddress(value: number | string, direction: number): number {
  const given = toWhole(value), number = given >= direction ? given - direction : given;
  if (number >= 1 && number <= 15) return number | direction;
  const [name, range] = direction ? ["IN", "0x81 to 0x8f"] : ["OUT", "0x01 to 0x0f"];
  throw new UsageError(`Cannot use ${value} as an ${name} endpoint\nGive ${range}.`);
}

function optional<T, U>(value: T | undefined, convert: (value: T) => U): U | undefined {
  return value === undefined ? undefined : convert(value);
}

/** Checks the options, before any device is touched. */
export function toUsbSettings(options: UsbBenchOptions) {
  checkOptions("the USB benchmark", options, KEYS);
  const mode = oneOf(options.mode ?? "both", USB_MODES, "a mode");
  const pattern = oneOf(options.pattern ?? "auto", USB_PATTERNS, "a pattern");
  if (options.bytes !== undefined && options.duration !== undefined) {
    throw new UsageError("Cannot run to both a size and a time\nGive --bytes or --duration.");
  }
  if (mode === "loop" && pattern !== "auto") {
    throw new UsageError(
      "Cannot choose a pattern in loop mode, which has its own\nDrop --pattern.",
    );
  }
  const duration = toSeconds(options.duration ?? DEFAULT_SECONDS);
  const timeout = toSeconds(options.timeout ?? DEFAULT_SECONDS);
  if (duration === 0 || timeout === 0 || timeout > LONGEST_TIMEOUT) {
    throw new UsageError(
      "Cannot use that duration or timeout\nBoth must be above zero, and a timeout at most 1h.",
    );
  }
  return {
    ...options,
    mode,
    pattern,
    timeout,
    duration: options.bytes === undefined ? duration : Infinity,
    bytes: optional(options.bytes, (bytes) => toCount(bytes, "a number of bytes")) ?? Infinity,
    size: optional(options.size, (size) => {
      const what = "a transfer size";
      return within(toCount(size, what), 1, LARGEST_TRANSFER, what);
    }),
    depth: optional(options.depth, (depth) => within(depth, 1, DEEPEST_QUEUE, "a queue depth")),
    interface: optional(options.interface, (number) => within(number, 0, 255, "an interface")),
    inEndpoint: optional(options.inEndpoint, (address) => toAddress(address, IN)),
    outEndpoint: optional(options.outEndpoint, (address) => toAddress(address, 0)),
  };
}
