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
  const nearest = names.length > 0 ? closest(given.toLowerCase(), names) : "";
  const hint = nearest && distance(given.toLowerCase(), nearest) <= Math.max(2, given.length / 3)
    ? `Did you mean "${nearest}"?`
    : `Known: ${names.join(", ") || "none"}.`;
  return new InputError(`Cannot find the ${what} ${JSON.stringify(given)}\n${hint}`);
}
