import { expect as stdExpect } from "@std/expect";

/** The checks that `expect(value)` offers. They are those of `@std/expect`, and read as Jest's. */
export interface Matchers<Outcome = void> {
  /** Turns the next check around. */
  readonly not: Matchers<Outcome>;
  /** Checks what a promise resolves with. Await the check. */
  readonly resolves: Matchers<Promise<void>>;
  /** Checks what a promise rejects with. Await the check. */
  readonly rejects: Matchers<Promise<void>>;
  /** The very same value or object, as by `Object.is`. */
  toBe(expected: unknown): Outcome;
  /** The same contents, at any depth. Fields that are undefined do not count. */
  toEqual(expected: unknown): Outcome;
  /** As `toEqual`, but undefined fields and classes count too. */
  toStrictEqual(expected: unknown): Outcome;
  /** Has at least these fields, with these contents. */
  toMatchObject(expected: object): Outcome;
  /** Equal to that many decimal places: 2 by default. */
  toBeCloseTo(expected: number, digits?: number): Outcome;
  /** `value > bound`. */
  toBeGreaterThan(bound: number): Outcome;
  /** `value >= bound`. */
  toBeGreaterThanOrEqual(bound: number): Outcome;
  /** `value < bound`. */
  toBeLessThan(bound: number): Outcome;
  /** `value <= bound`. */
  toBeLessThanOrEqual(bound: number): Outcome;
  /** Anything that an `if` takes as true. */
  toBeTruthy(): Outcome;
  /** False, 0, "", null, undefined or NaN. */
  toBeFalsy(): Outcome;
  /** Anything but undefined, so null passes. */
  toBeDefined(): Outcome;
  /** Null does not pass. */
  toBeUndefined(): Outcome;
  /** Undefined does not pass. */
  toBeNull(): Outcome;
  /** As a division of 0 by 0 gives. */
  toBeNaN(): Outcome;
  /** Made by that class, or by one that extends it. */
  toBeInstanceOf(type: abstract new (...args: never[]) => unknown): Outcome;
  /** Text that holds this part, or a list that holds this very item. */
  toContain(part: unknown): Outcome;
  /** A list that holds an item with the same contents. */
  toContainEqual(part: unknown): Outcome;
  /** Of text, a list, or anything else with a `length`. */
  toHaveLength(length: number): Outcome;
  /** Has a field at a path such as "player.hp", with that value if one is given. */
  toHaveProperty(path: string | string[], value?: unknown): Outcome;
  /** Text in which the pattern is found. */
  toMatch(pattern: RegExp): Outcome;
  /** A function that throws when called. Text must be a part of the error's message. */
  toThrow(expected?: string | RegExp | Error | (new (...args: never[]) => Error)): Outcome;
}

/** Checks a value, as Jest's `expect` does. A check that fails ends the scenario as failed. */
export const expect = stdExpect as (actual: unknown, message?: string) => Matchers;
