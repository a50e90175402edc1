import { InputError } from "../../base/errors.ts";

/** The error for a file that cannot be read as a map. */
export function refuse(why: string): InputError {
  return new InputError(`Cannot read the map: ${why}`);
}

/** The error for a count that has passed its limit. */
export function overLimit(limit: number, what: string): InputError {
  return refuse(`it is over the limit of ${limit.toLocaleString("en")} ${what}`);
}
