import { UsageError } from "../base/errors.ts";
import { inUnit, toFraction } from "../base/units.ts";
import type { ClockKind } from "../hw/links/clock.ts";

/** Bounds are inclusive. Without any, a figure is only recorded. */
export interface Limits {
  /** The least value that passes. */
  readonly min?: number;
  /** The greatest value that passes. */
  readonly max?: number;
  /** The value that is aimed at. It needs `within`. */
  readonly near?: number;
  /** With `near`: a distance, also like "2ms" beside a `unit`, or a share such as "2%". */
  readonly within?: number | string;
  /** Such as "Hz", "s" or "B/s". The value and the limits are in it, with no prefix. */
  readonly unit?: string;
  /** Which way is an improvement, for comparing runs. A lone `min` or `max` implies it. */
  readonly better?: "higher" | "lower";
}

/** Which way a figure improves; "nearer" is toward its `near`. */
export type Better = "higher" | "lower" | "nearer";

/** A figure that `bench.measure` recorded, as a report holds it. */
export interface Measurement {
  /** What runs are compared by. */
  readonly name: string;
  /** In `unit`. */
  readonly value: number;
  /** Empty for a plain number. */
  readonly unit: string;
  /** The bounds that the limits come to. */
  readonly min?: number;
  /** The upper of those bounds. */
  readonly max?: number;
  /** The value that was aimed at. */
  readonly near?: number;
  /** Absent where the limits tell no direction. */
  readonly better?: Better;
  /** Whether the value is within its bounds. It is true where there are none. */
  readonly passed: boolean;
  /** The clock of the scenario's device; absent where it had none open. */
  readonly clock?: ClockKind;
}

const NUMERIC_LIMITS = ["min", "max", "near"] as const;
const KNOWN_LIMITS = [...NUMERIC_LIMITS, "within", "unit", "better"];

/** What is wrong with limits that a script gave, if anything. */
function flawOf(limits: Limits): string | undefined {
  if (typeof limits !== "object" || limits === null) {
    return "its limits must be an object, such as { max: 5 }";
  }
  const unknown = Object.keys(limits).find((key) => !KNOWN_LIMITS.includes(key));
  if (unknown) return `"${unknown}" is no limit\nKnown: ${KNOWN_LIMITS.join(", ")}.`;
  for (const key of NUMERIC_LIMITS) {
    const limit = limits[key];
    if (limit !== undefined && (typeof limit !== "number" || Number.isNaN(limit))) {
      return `its \`${key}\` is ${Deno.inspect(limit)}, not a number`;
    }
  }
  if ((limits.near === undefined) !== (limits.within === undefined)) {
    return "`near` and `within` go together";
  }
  if (typeof (limits.unit ?? "") !== "string") return "its `unit` must be text";
  if (limits.within !== undefined && !(distanceOf(limits) >= 0)) {
    const unit = limits.unit ? `in ${limits.unit}` : "without a `unit`";
    return `its \`within\` is ${Deno.inspect(limits.within)}, which is no distance ${unit}\n` +
      'Write it like 0.002 or "5%", or like "2ms" beside unit: "s".';
  }
  if (![undefined, "higher", "lower"].includes(limits.better)) {
    return `\`better\` is "higher" or "lower", not ${Deno.inspect(limits.better)}`;
  }
}

/** `within` in the measurement's unit, or NaN. */
function distanceOf({ near = NaN, within, unit = "" }: Limits): number {
  if (typeof within !== "string") return typeof within === "number" ? within : NaN;
  return within.includes("%")
    ? Math.abs(near) * toFraction(within, "a tolerance")
    : inUnit(within, unit);
}

function boundsOf(limits: Limits): { min?: number; max?: number } {
  const { min, max, near } = limits;
  if (near === undefined) return { min, max };
  const distance = distanceOf(limits);
  return {
    min: Math.max(min ?? -Infinity, +(near - distance).toPrecision(15)),
    max: Math.min(max ?? Infinity, +(near + distance).toPrecision(15)),
  };
}

function directionOf({ better, near, min, max }: Limits): Better | undefined {
  if (better) return better;
  if (near !== undefined) return "nearer";
  if ((min === undefined) === (max === undefined)) return undefined;
  return min === undefined ? "lower" : "higher";
}

export function judge(
  name: string,
  value: number,
  limits: Limits = {},
  clock?: ClockKind,
): Measurement {
  const refuse = (why: string) => new UsageError(`Cannot measure "${name}": ${why}`);
  if (typeof name !== "string") throw refuse("its name must be text, and comes first");
  if (typeof value !== "number") throw refuse(`its value is ${Deno.inspect(value)}, not a number`);
  const flaw = flawOf(limits);
  if (flaw) throw refuse(flaw);
  const { min, max } = boundsOf(limits);
  if (!((min ?? -Infinity) <= (max ?? Infinity))) {
    throw refuse(`no value lies from ${min} to ${max}`);
  }
  const passed = Number.isFinite(value) && value >= (min ?? -Infinity) &&
    value <= (max ?? Infinity);
  const { near, unit } = limits;
  const better = directionOf(limits);
  return { name, value, unit: unit ?? "", min, max, near, better, passed, clock };
}
