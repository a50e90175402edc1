import { checkOptions } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { toCount } from "../../base/units.ts";

/** The bit that follows a frame's data, and makes its count of ones even or odd. */
export type Parity = "none" | "even" | "odd";

/** How a serial line frames its bytes, and the levels of its control lines. */
export interface LineSettings {
  /** Bits a second, as asked for. */
  readonly baud: number;
  /** 8 by default. */
  readonly dataBits: 5 | 6 | 7 | 8;
  /** "none" by default. */
  readonly parity: Parity;
  /** 1 by default. */
  readonly stopBits: 1 | 2;
  /** Hardware flow control. The driver then owns RTS. */
  readonly rtscts: boolean;
  /** High by default. Raising it resets most Arduinos. */
  readonly dtr: boolean;
  /** High by default. */
  readonly rts: boolean;
}

/** Line settings as a user gives them: any of them, and the baud rate also as "115.2k". */
export type LineOptions = Partial<Omit<LineSettings, "baud">> & { readonly baud?: number | string };

/** Firmata's customary settings. */
export const DEFAULT_LINE: LineSettings = {
  baud: 57_600,
  dataBits: 8,
  parity: "none",
  stopBits: 1,
  rtscts: false,
  dtr: true,
  rts: true,
};

/** Closing a Leonardo's or a Pico's port at this rate stops its sketch, and starts its bootloader. */
export const BOOTLOADER_BAUD = 1200;
/** A rate that every port has, and that means nothing to any board. */
export const PLAIN_BAUD = 9600;

const SLOWEST_BAUD = 50, FASTEST_BAUD = 100e6;
const CHOICES: Record<string, readonly unknown[]> = {
  dataBits: [5, 6, 7, 8],
  parity: ["none", "even", "odd"],
  stopBits: [1, 2],
  rtscts: [true, false],
  dtr: [true, false],
  rts: [true, false],
};

/** `base` with `changes`, which are checked. */
export function changeLine(base: LineSettings, changes: LineOptions): LineSettings {
  checkOptions("a line", changes, Object.keys(DEFAULT_LINE));
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) {
    if (key === "baud" || CHOICES[key].includes(value)) continue;
    throw new UsageError(`Cannot set ${key} to ${value}\nUse one of: ${CHOICES[key].join(", ")}.`);
  }
  return { ...base, ...Object.fromEntries(given), baud: toBaud(changes.baud ?? base.baud) };
}

/** A rate that a line can have, from a number or text like "115.2k". */
export function toBaud(rate: number | string): number {
  const baud = toCount(rate, "a baud rate");
  if (baud >= SLOWEST_BAUD && baud <= FASTEST_BAUD) return baud;
  throw new UsageError(`Cannot use ${baud} baud\nUse a rate from ${SLOWEST_BAUD} to 100M.`);
}

/** A start bit, the data bits, perhaps parity, and the stop bits. */
export function bitsPerFrame({ dataBits, parity, stopBits }: LineSettings): number {
  return 1 + dataBits + (parity === "none" ? 0 : 1) + stopBits;
}

/** Such as "8N1". */
export function framingOf({ dataBits, parity, stopBits }: LineSettings): string {
  return `${dataBits}${parity[0].toUpperCase()}${stopBits}`;
}
