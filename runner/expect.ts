import { expect as stdExpect } from "@std/expect";

/** The matchers of `@std/expect` that scenarios use, with the types that its npm build lacks. */
export interface Matchers<Outcome = void> {
  readonly not: Matchers<Outcome>;
  readonly resolves: Matchers<Promise<void>>;
  readonly rejects: Matchers<Promise<void>>;
  toBe(expected: unknown): Outcome;
  toEqual(expected: unknown): Outcome;
  toStrictEqual(expected: unknown): Outcome;
  toMatchObject(expected: object): Outcome;
  toBeCloseTo(expected: number, digits?: number): Outcome;
  toBeGreaterThan(bound: number): Outcome;
  toBeGreaterThanOrEqual(bound: number): Outcome;
  toBeLessThan(bound: number): Outcome;
  toBeLessThanOrEqual(bound: number): Outcome;
  toBeTruthy(): Outcome;
  toBeFalsy(): Outcome;
  toBeDefined(): Outcome;
  toBeUndefined(): Outcome;
  toBeNull(): Outcome;
  toBeNaN(): Outcome;
  toBeInstanceOf(type: abstract new (...args: never[]) => unknown): Outcome;
  toContain(part: unknown): Outcome;
  toContainEqual(part: unknown): Outcome;
  toHaveLength(length: number): Outcome;
  toHaveProperty(path: string | string[], value?: unknown): Outcome;
  toMatch(pattern: RegExp): Outcome;
  toThrow(expected?: string | RegExp | Error | (new (...args: never[]) => Error)): Outcome;
}

/** Checks a value, as Jest's `expect` does. A check that fails ends the scenario as failed. */
export const expect = stdExpect as (actual: unknown, message?: string) => Matchers;
