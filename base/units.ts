import { UsageError } from "./errors.ts";
import { quoted } from "./text.ts";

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
  if (typeof value !== "string") return typeof value === "number" ? value : NaN;
  // A comma is a decimal comma, except before exactly three digits, where it could be either.
  const text = String(value).trim().toLowerCase().replace(/^(0|\d*(?=,(?!\d{3}(?!\d)))),/, "$1.");
  const [, digits, rest = ""] = /^((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/.exec(text) ?? [];
  const unit = suffix ? rest.replace(suffix, "") : rest;
  // Rounding drops the binary residue of products such as 115.2 × 1000.
  return Object.hasOwn(scales, unit) ? +(Number(digits) * scales[unit]).toPrecision(15) : NaN;
}

function refuse(value: unknown, what: string, examples: string): never {
  throw new UsageError(`Cannot use ${quoted(value)} as ${what}\nWrite it like ${examples}.`);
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

/** Refuses text that is read in two ways, by the case of a letter that people often get wrong. */
function refuseAmbiguous(value: unknown, what: string, wayOut: string): never {
  throw new UsageError(`Cannot use "${value}" as ${what}: it could mean two things\n${wayOut}`);
}

function positive(amount: number, given: unknown, what: string, examples: string): number {
  return amount > 0 && amount < Infinity ? amount : refuse(given, what, examples);
}

/** A frequency: "20kHz", "1MHz", or "500mHz" for half a hertz. */
export function toHertz(frequency: number | string, what = "a frequency"): number {
  const milli = /[\d.\s]mHz\s*$/.test(String(frequency));
  if (!milli && /[\d.\s]m([hH][zZ])?\s*$/.test(String(frequency))) {
    refuseAmbiguous(frequency, what, "Write MHz for megahertz, or mHz for millihertz.");
  }
  const hertz = parse(frequency, milli ? { m: 1e-3 } : PREFIXES, /hz$/);
  return positive(hertz, frequency, what, "490, 20kHz or 1MHz");
}

/** As `toHertz`, and also like "24MS/s". No capture takes 1,000 s a sample, so "1mhz" is 1 MHz. */
export function toSampleRate(rate: number | string, what = "a sample rate"): number {
  if (typeof rate !== "string") return toHertz(rate, what);
  const bare = rate.replace(/\s*(sa?\/s|sps)\s*$/i, "");
  const hertz = /mHz\s*$/.test(bare) ? toHertz(bare, what) : parse(bare, PREFIXES, /hz$/);
  return positive(hertz, rate, what, "48k, 24MHz or 1MS/s");
}

/**
 * A positive amount with an optional prefix and unit: "115.2k", "1M", "64KiB", "20kHz", "11kB/s".
 * A rate in bits, such as "88kbit/s", is given in bytes a second.
 */
export function toAmount(amount: number | string, what = "an amount"): number {
  const text = String(amount).trim();
  if (/hz$/i.test(text)) return toHertz(amount, what);
  if (/b\/[sS]$/.test(text)) {
    refuseAmbiguous(amount, what, "Write B/s for bytes a second, or bit/s for bits.");
  }
  const value = parse(amount, PREFIXES, /(bit\/s|b\/s|b|baud)$/) / (/bit\/s$/i.test(text) ? 8 : 1);
  return positive(value, amount, what, "115200, 115.2k or 1M");
}

/** A whole number of bytes, packets or baud. None of them comes in thousandths, so "1m" is 1M. */
export function toCount(count: number | string, what = "a count"): number {
  // A baud rate counts bits, so "11.52kB/s" must not pass for 11,520 baud.
  const bytesASecond = /B\/s\s*$/.test(String(count));
  const value = bytesASecond ? NaN : parse(count, PREFIXES, /(bit\/s|b\/s|b|hz|baud)$/);
  return Number.isSafeInteger(positive(value, count, what, "115200, 115.2k or 1M"))
    ? value
    : refuse(count, what, "115200, 115.2k or 1M, with no fraction");
}

const SI_PREFIXES = new Map(
  Object.entries({ n: 1e-9, u: 1e-6, µ: 1e-6, μ: 1e-6, m: 1e-3, "": 1, k: 1e3, M: 1e6, G: 1e9 }),
);

/** Text such as "2ms" as a number of `unit`s, such as "s". NaN where it is no such quantity. */
export function inUnit(text: string, unit: string): number {
  const [, digits, written] = /^([\d.,]+(?:e[+-]?\d+)?)\s*(.*)$/i.exec(text.trim()) ?? [];
  const number = parse(digits ?? "", { "": 1 });
  if (written === "" || written === unit) return number;
  if (unit && Object.hasOwn(TIME_UNITS, unit)) {
    return +(parse(text, TIME_UNITS) / parse(`1${unit}`, TIME_UNITS)).toPrecision(15);
  }
  // The two may differ in their prefix alone, as "5kHz" and "Hz" do.
  for (const base of [unit, unit.slice(1)]) {
    if (base === "" || !written?.endsWith(base)) continue;
    const [from, to] = [written, unit].map((one) => SI_PREFIXES.get(one.slice(0, -base.length)));
    if (from && to) return +(number * from / to).toPrecision(15);
  }
  return NaN;
}

/** No baud rate or packet is larger, so "115200,1M" cannot be the one number 115,200.1M. */
const LARGEST_ITEM = 100e6;

/**
 * The items of a list such as "9600,115.2k,1M". Where a comma could be part of one number, as in
 * "115,200" or "115,2k", it is refused: a wrong guess would measure something else.
 */
export function splitAmounts(list: string): string[] {
  const grouped = /^\d{1,3}(,\d{3})+$/.test(list.trim()) && /,(0\d\d|\d00)\b/.test(list);
  const decimal = /^\d+,\d\s*[km]$/i.test(list.trim()) && parse(list, PREFIXES) <= LARGEST_ITEM;
  if (grouped || decimal) {
    throw new UsageError(
      `Cannot tell whether "${list}" is one number or several\n` +
        'Write one like 115200 or 115.2k, and several like "100 200".',
    );
  }
  return list.trim().split(/\s*[,;]\s*|\s+(?=\d)/);
}
