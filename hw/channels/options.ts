// Checks of what scripts give to channels. The REPL and plain JavaScript have no type check.
import { UsageError } from "../../base/errors.ts";

/** Firmata has seven bits for a pin's number. */
const LAST_PIN = 127;

export function shown(value: unknown): string {
  return Deno.inspect(value, { depth: 1, iterableLimit: 8, breakLength: Infinity });
}

export function toNumber(value: unknown, what: string, min: number, max: number): number {
  if (typeof value === "number" && value >= min && value <= max) return value;
  const it = typeof value === "number" ? "it goes" : "it is a number";
  throw new UsageError(`Cannot use ${shown(value)} as ${what}: ${it} from ${min} to ${max}`);
}

export function toWhole(value: unknown, what: string, min: number, max: number): number {
  const number = toNumber(value, what, min, max);
  if (Number.isInteger(number)) return number;
  throw new UsageError(`Cannot use ${number} as ${what}: it must be a whole number`);
}

export function toPin(value: unknown, what = "a pin"): number {
  if (typeof value === "string" && /^a\d+$/i.test(value)) {
    throw new UsageError(
      `Cannot use ${shown(value)} as ${what}: only an analog input takes a name\n` +
        "Give its number: on an Uno, A0 to A5 are 14 to 19.",
    );
  }
  return toWhole(value, what, 0, LAST_PIN);
}

export function toFlag(value: unknown, what: string): boolean {
  if (typeof value === "boolean") return value;
  if (value === 0 || value === 1) return value === 1;
  throw new UsageError(`Cannot use ${shown(value)} as ${what}: give true or false`);
}

export function toGamma(gamma: unknown = 1): number {
  return toNumber(gamma, "a gamma", 0.1, 10);
}
