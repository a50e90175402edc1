import { type Show, showApart } from "../quantity.ts";

/** Places values along one side of a chart. */
export interface Axis {
  /** From 0 at the axis's start to 100 at its end. */
  place(value: number): number;
  /** The labelled values. */
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
}

const MOST_STEPS = 5;

/** The multiples of 1, 2 or 5 times a power of ten that lie in a range. */
function roundValues(least: number, most: number, finest: number): number[] {
  const rough = Math.max(finest, (most - least) / MOST_STEPS);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough * (1 - 1e-9)) ?? 10);
  const first = Math.ceil(least / step - 1e-9);
  return Array.from({ length: MOST_STEPS + 1 }, (_, at) => +((first + at) * step).toPrecision(12))
    .filter((value) => value <= most + step * 1e-9);
}

function labelled(values: readonly number[], show: Show): Axis["ticks"] {
  return showApart(values, show).map((label, at) => ({ value: values[at], label }));
}

const rounded = (place: number) => Number.isFinite(place) ? +place.toFixed(2) : 50;

/** An even axis that covers the values. `finest` is the least step between ticks: 1 for counts. */
export function linearAxis(values: readonly number[], show: Show, finest = 0): Axis {
  const finite = values.filter(Number.isFinite);
  const least = finite.reduce((a, b) => Math.min(a, b), Infinity);
  const most = finite.reduce((a, b) => Math.max(a, b), -Infinity);
  const ticks = least < most ? roundValues(least, most, finest) : finite.slice(0, 1);
  return {
    place: (value) => rounded((value - least) / (most - least) * 100),
    ticks: labelled(ticks, show),
  };
}

/** A logarithmic axis for positive settings, such as baud rates. It labels those that have room. */
export function settingsAxis(values: readonly number[], show: Show): Axis {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const place = (value: number) =>
    rounded(Math.log(value / sorted[0]) / Math.log(sorted.at(-1)! / sorted[0]) * 100);
  const roomy: number[] = [];
  for (const value of sorted.toReversed()) {
    if (roomy.length === 0 || place(roomy[0]) - place(value) >= 22) roomy.unshift(value);
  }
  return { place, ticks: labelled(roomy, show) };
}
