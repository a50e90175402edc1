import { closest, distance } from "fastest-levenshtein";

/** A map, template, save or argument that cannot be used. Commands exit with 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly fault = "input";
}

/** The error for a name that is not among `known`: it suggests the nearest, or lists them. */
export function unknownName(what: string, name: unknown, known: Iterable<string>): InputError {
  const names = [...known];
  const given = String(name).slice(0, 80);
  const lowered = names.map((known) => known.toLowerCase());
  const nearest = names.length > 0 ? closest(given.toLowerCase(), lowered) : "";
  // Two changes turn any word of two letters into any other.
  const slack = Math.min(given.length - 1, Math.max(2, given.length / 3));
  const hint = nearest && distance(given.toLowerCase(), nearest) <= slack
    ? `Did you mean ${JSON.stringify(names[lowered.indexOf(nearest)])}?`
    : `Known: ${names.join(", ") || "none"}.`;
  return new InputError(`Cannot find the ${what} ${JSON.stringify(given)}\n${hint}`);
}

/** A value as an error message quotes it: short, and on one line. */
export function quoted(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return "a list";
  const name = Object.getPrototypeOf(value)?.constructor?.name ?? "Object";
  return name === "Object" ? "an object" : `an instance of ${name}`;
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

/** Refuses an object with a key that is not among `known`, so that a typo is never ignored. */
export function checkKeys(what: string, given: object, known: readonly string[]): void {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new InputError(`Cannot read ${what}s from ${quoted(given)}: give an object`);
  }
  for (const key in given) if (!known.includes(key)) throw unknownName(what, key, known);
}

/** Runs `work`, and says in front of any input error where the input came from. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}
