import { UsageError } from "./errors.ts";

/** Seconds, or text with a unit: "100ms", "0.1s", "2min". */
export type Duration = number | string;

/** From 0 to 1, or text: "0.25", "25%". */
export type Fraction = number | string;

const PREFIXES = { "": 1, k: 1e3, m: 1e6, g: 1e9, ki: 2 ** 10, mi: 2 ** 20, gi: 2 ** 30 };
const TIME_UNITS = {
  "": 1,
  ns: 1e-9,
  us: 1e-6,
  "µs": 1e-6,
  "μs": 1e-6,
  ms: 1e-3,
  s: 1,
  sec: 1,
  min: 60,
  h: 3600,
};

function parse(value: number | string, scales: Record<string, number>, suffix?: RegExp): number {
  if (typeof value === "number") return value;
  // A comma is a decimal comma, except before exactly three digits, where it could be either.
  const text = String(value).trim().toLowerCase().replace(/^(0|\d*(?=,(?!\d{3}(?!\d)))),/, "$1.");
  const [, digits, rest = ""] = /^((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/.exec(text) ?? [];
  const unit = suffix ? rest.replace(suffix, "") : rest;
  // Rounding drops the binary residue of products such as 115.2 × 1000.
  return Object.hasOwn(scales, unit) ? +(Number(digits) * scales[unit]).toPrecision(15) : NaN;
}

function refuse(value: unknown, what: string, examples: string): never {
  const shown = typeof value === "string" ? JSON.stringify(value) : value;
  throw new UsageError(`Cannot use ${shown} as ${what}\nWrite it like ${examples}.`);
}

export function toSeconds(duration: Duration): number {
  const seconds = parse(duration, TIME_UNITS);
  return seconds >= 0 && seconds < Infinity
    ? seconds
    : refuse(duration, "a duration", "100ms or 0.1s");
}

export function toFraction(fraction: Fraction, what = "a fraction"): number {
  const share = parse(fraction, { "": 1, "%": 0.01 });
  return share >= 0 && share <= 1 ? share : refuse(fraction, what, "0.25 or 25%, from 0 to 1");
}

/** A positive amount with an optional prefix and unit: "115200", "115.2k", "1M", "64KiB", "20kHz". */
export function toAmount(amount: number | string, what = "an amount"): number {
  const value = parse(amount, PREFIXES, /(b\/s|b|hz|baud)$/);
  return value > 0 && value < Infinity ? value : refuse(amount, what, "115200, 115.2k or 1M");
}

/** As `toAmount`, and whole. */
export function toCount(count: number | string, what = "a count"): number {
  const value = toAmount(count, what);
  return Number.isSafeInteger(value)
    ? value
    : refuse(count, what, "115200, 115.2k or 1M, with no fraction");
}

/**
 * The items of a list such as "9600,115.2k,1M". Where a comma could be part of one number, as in
 * "115,200" or "115,2k", it is refused: a wrong guess would measure something else.
 */
export function splitAmounts(list: string): string[] {
  const grouped = /^\d{1,3}(,\d{3})+$/.test(list.trim()) && /,(0\d\d|\d00)\b/.test(list);
  if (grouped || /^\d+,\d\s*[km]$/i.test(list.trim())) {
    throw new UsageError(
      `Cannot tell whether "${list}" is one number or several\n` +
        'Write one like 115200 or 115.2k, and several like "100 200".',
    );
  }
  return list.trim().split(/\s*[,;]\s*|\s+(?=\d)/);
}
