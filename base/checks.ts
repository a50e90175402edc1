// Checks of what scripts give. The REPL and plain JavaScript have no type check.
import { closest, distance } from "fastest-levenshtein";
import { InputError, UsageError } from "./errors.ts";
import { quoted } from "./text.ts";

/** The way out of a misspelt name: the nearest known one, or else all of them. */
export function suggestion(name: unknown, known: Iterable<string>): string {
  const names = [...known], given = String(name).slice(0, 80).toLowerCase();
  const lowered = names.map((known) => known.toLowerCase());
  const nearest = names.length > 0 ? closest(given, lowered) : "";
  // Two changes turn any word of two letters into any other.
  const slack = Math.min(given.length - 1, Math.max(2, given.length / 3));
  return nearest && distance(given, nearest) <= slack
    ? `Did you mean ${JSON.stringify(names[lowered.indexOf(nearest)])}?`
    : `Known: ${names.join(", ") || "none"}.`;
}

/** The error for a name that is not among `known`. */
export function unknownName(what: string, name: unknown, known: Iterable<string>): InputError {
  const given = quoted(String(name));
  return new InputError(`Cannot find the ${what} ${given}\n${suggestion(name, known)}`);
}

/** Refuses anything but a whole number from `min` to `max`. */
export function checkWhole(what: string, value: unknown, min: number, max = Infinity): void {
  if (Number.isInteger(value) && value as number >= min && value as number <= max) return;
  const range = max === Infinity ? `, ${min} or more` : ` from ${min} to ${max}`;
  throw new InputError(`Cannot use ${quoted(value)} as ${what}: give a whole number${range}`);
}

export function checkFunction(what: string, value: unknown): void {
  if (typeof value === "function") return;
  throw new InputError(`Cannot use ${quoted(value)} as ${what}: give a function`);
}

export function checkText(what: string, value: unknown): void {
  if (typeof value === "string") return;
  throw new InputError(`Cannot use ${quoted(value)} as ${what}: give text`);
}

/** Refuses what is no list. Anything else that has the `member` which the caller needs will do. */
export function checkList(what: string, value: unknown, member: PropertyKey): void {
  if (Array.isArray(value) || member in Object(value)) return;
  throw new InputError(`Cannot use ${quoted(value)} as ${what}: give a list`);
}

/** Takes "5" for 5, which `+` would join as text. Refuses other text, and objects. */
export function numberFrom(what: string, value: unknown): number {
  if (typeof value === "number") return value;
  const number = Number(value);
  if (value === undefined || !Number.isNaN(number)) return number;
  throw new InputError(`Cannot use ${quoted(value)} as ${what}: give a number`);
}

/** Refuses what lacks `member`, and so is not `what`, such as "a link". `from` says what gives one. */
export function checkIs(what: string, value: unknown, member: string, from: string): void {
  if (typeof value === "object" && value !== null && member in value) return;
  throw new UsageError(`Cannot use ${quoted(value)} as ${what}\nGive what ${from} gives.`);
}

/** Refuses an object with a key that is not among `known`, so that a typo is never ignored. */
export function checkKeys(what: string, given: object, known: readonly string[]): void {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new InputError(`Cannot read ${what}s from ${quoted(given)}: give an object`);
  }
  for (const key in given) if (!known.includes(key)) throw unknownName(what, key, known);
}

/** As `checkKeys`, for the options of a call or a part: `owner` is such as "a relay". */
export function checkOptions(owner: string, options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    const wayOut = `Give an object: ${known.join(", ")}.`;
    throw new UsageError(`Cannot use ${quoted(options)} as the options of ${owner}\n${wayOut}`);
  }
  const key = Object.keys(options).find((key) => !known.includes(key));
  if (key === undefined) return;
  throw new UsageError(`Cannot use "${key}" as an option of ${owner}\n${suggestion(key, known)}`);
}
