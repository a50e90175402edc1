// Times and rates as instruments write them.

const SECONDS: [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/i, 0],
  [/^(ms|msecs?|millis|milliseconds?)$/i, 3],
  [/^([uµμ]s|[uµμ]secs?|micros|microseconds?)$/i, 6],
  [/^(ns|nsecs?|nanoseconds?)$/i, 9],
  [/^(ps|picoseconds?)$/i, 12],
  [/^(fs|femtoseconds?)$/i, 15],
];

/** How many of a unit make a second: 1000 for "ms". Undefined for what is no unit of time. */
export function unitsPerSecond(unit: string): number | undefined {
  const power = SECONDS.find(([pattern]) => pattern.test(unit))?.[1];
  return power === undefined ? undefined : 10 ** power;
}

/** A unit of time spelled out: "milliseconds" for "ms". */
export function unitName(unit: string): string {
  const prefixes = ["", "milli", "micro", "nano", "pico", "femto"];
  return `${prefixes[SECONDS.findIndex(([pattern]) => pattern.test(unit))]}seconds`;
}

const AMOUNT = /^[\s"(]*\+?((?:\d+(?:[.,]\d+)?|\.\d+)(?:e[+-]?\d+)?) ?([a-zµμ]*)/i;

/** The positive number that starts a text, and the letters after it. */
function leadingAmount(text: string): [number, string] | undefined {
  const [, digits = "", unit] = AMOUNT.exec(text) ?? [];
  const value = Number(digits.replace(",", "."));
  return value > 1e-30 && value < 1e30 ? [value, unit] : undefined;
}

/** Hertz from "12 MHz", "2e+06Hz", "2.5MS/s" or "500000000". */
export function parseRate(text: string): number | undefined {
  const [value, unit] = leadingAmount(text) ?? [];
  const prefix = /^([kmg]?)(hz|sa?|sps)?$/i.exec(unit ?? "?")?.[1].toLowerCase();
  if (value === undefined || prefix === undefined) return undefined;
  return +(value * 1000 ** ["", "k", "m", "g"].indexOf(prefix)).toPrecision(15);
}

/** Hertz from the time between two samples: "5e-06", "0.2 us". */
export function rateOfInterval(text: string): number | undefined {
  const [value, unit] = leadingAmount(text) ?? [];
  const perSecond = unitsPerSecond(unit || "s");
  return value && perSecond && +(perSecond / value).toPrecision(15);
}
