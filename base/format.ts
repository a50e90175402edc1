// Numbers as people read them.

/** Six significant digits, or all of a whole number, with thousands grouped. */
export function figure(value: number): string {
  if (Number.isInteger(value)) return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
  const [whole, fraction] = String(+value.toPrecision(6)).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
}

export function formatLimits({ min, max }: { min?: number; max?: number }): string {
  if (min === undefined) return max === undefined ? "" : `≤ ${figure(max)}`;
  return max === undefined ? `≥ ${figure(min)}` : `${figure(min)} to ${figure(max)}`;
}

/** A value with the SI prefix that suits it: "2.04 ms", "5.88 kB/s". */
export function withPrefix(value: number, unit: string, digits = 4): string {
  const rounded = +value.toPrecision(digits);
  const power = rounded === 0
    ? 0
    : Math.max(-3, Math.min(3, Math.floor(Math.log10(Math.abs(rounded)) / 3)));
  const prefix = ["n", "µ", "m", "", "k", "M", "G"][power + 3] ?? "";
  return `${+(value / 1000 ** (power || 0)).toPrecision(digits)} ${prefix}${unit}`;
}

/** "1 edge", "1,200 edges". */
export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** A share from 0 to 1, with a fixed number of decimals: "25.0%". */
export function percent(share: number, decimals = 1): string {
  // Adding 0 turns a negative zero into a plain one.
  return `${(+(share * 100).toFixed(decimals) + 0).toFixed(decimals)}%`;
}

/** 0xRRGGBB as "#rrggbb". */
export function toHex(rgb: number): string {
  return `#${rgb.toString(16).padStart(6, "0")}`;
}

/** As `percent`, with two decimals at most and no trailing zeros: "25%". */
export function shortPercent(share: number): string {
  return `${parseFloat(percent(share, 2))}%`;
}
