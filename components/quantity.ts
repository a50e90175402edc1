// A measurement's numbers in the units that the terminal gives them.
import { figure, withPrefix } from "../base/format.ts";

/** Writes a number with its unit, in at most `digits` significant digits where it rounds. */
export type Show = (value: number, digits?: number) => string;

const PREFIXED = ["s", "Hz", "B/s", "V", "A"];

/** Reports hold these as shares from 0 to 1. A unit would part them from earlier baselines. */
const SHARES = new Map([
  ["pwm", ["duty", "largest error", "linearity error"]],
  ["sweep", ["pass rate"]],
]);

/** "1.364 ms" for 0.00136383 in "s". A unit that takes no prefix follows the plain number. */
export function showIn(unit: string): Show {
  return (value, digits = unit === "Hz" ? 6 : 4) => {
    if (!Number.isFinite(value)) return Number.isNaN(value) ? "unknown" : figure(value);
    return PREFIXED.includes(unit)
      ? withPrefix(value, unit, digits)
      : `${figure(value)} ${unit}`.trimEnd();
  };
}

/** A share from 0 to 1 as a percentage. */
export const showShare: Show = (share) =>
  Number.isFinite(share) ? `${figure(+(share * 100).toPrecision(6))}%` : "unknown";

/** How to write a measurement that `command` took. */
export function showFor({ name, unit }: { name: string; unit: string }, command = ""): Show {
  return unit === "" && SHARES.get(command)?.includes(name) ? showShare : showIn(unit);
}

/** Such as "≤ 2 ms". Empty where there are no limits. */
export function showLimits({ min, max }: { min?: number; max?: number }, show: Show): string {
  // A live measurement comes as JSON, where an infinite limit is null.
  const [least, most] = [min, max].map((limit) => Number.isFinite(limit) ? show(limit!, 6) : "");
  if (least && most) return `${least} to ${most}`;
  return least ? `≥ ${least}` : most && `≤ ${most}`;
}

/** Writes numbers with the fewest digits that tell them apart. */
export function showApart(values: readonly number[], show: Show): string[] {
  const different = new Set(values).size;
  for (let digits = 4;; digits++) {
    const texts = values.map((value) => show(value, digits));
    if (new Set(texts).size >= different || digits >= 12) return texts;
  }
}
