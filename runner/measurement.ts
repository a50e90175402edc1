import { UsageError } from "../hw/errors.ts";
import type { ClockKind } from "../hw/links/clock.ts";
import { toFraction } from "../hw/units.ts";

/** Bounds are inclusive. Without any, a figure is only recorded. */
export interface Limits {
  readonly min?: number;
  readonly max?: number;
  readonly near?: number;
  /** With `near`: a distance, or a share of `near` such as "2%". */
  readonly within?: number | string;
  readonly unit?: string;
}

export interface Measurement {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  /** The bounds that the limits come to. */
  readonly min?: number;
  readonly max?: number;
  readonly passed: boolean;
  /** The clock of the scenario's device; absent where it had none open. */
  readonly clock?: ClockKind;
}

const KNOWN_LIMITS = ["min", "max", "near", "within", "unit"];

export function judge(name: string, value: number, limits: Limits, clock?: ClockKind): Measurement {
  const refuse = (why: string) => new UsageError(`Cannot measure "${name}": ${why}`);
  if (typeof value !== "number") throw refuse(`its value is ${value}, not a number`);
  const unknown = Object.keys(limits).find((key) => !KNOWN_LIMITS.includes(key));
  if (unknown) throw refuse(`"${unknown}" is no limit\nKnown: ${KNOWN_LIMITS.join(", ")}.`);
  const { near, within, unit = "" } = limits;
  let { min, max } = limits;
  if (near !== undefined && within !== undefined) {
    const distance = typeof within === "number"
      ? within
      : within.includes("%")
      ? Math.abs(near) * toFraction(within, "a tolerance")
      : Number(within);
    min = Math.max(min ?? -Infinity, +(near - distance).toPrecision(15));
    max = Math.min(max ?? Infinity, +(near + distance).toPrecision(15));
  } else if (near !== undefined || within !== undefined) {
    throw refuse("`near` and `within` go together");
  }
  if (!((min ?? -Infinity) <= (max ?? Infinity))) {
    throw refuse(`no value lies from ${min} to ${max}`);
  }
  const passed = Number.isFinite(value) && value >= (min ?? -Infinity) &&
    value <= (max ?? Infinity);
  return { name, value, unit, min, max, passed, clock };
}
