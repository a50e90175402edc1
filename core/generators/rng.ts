import { checkList, numberFrom } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";

/** Murmur3's finaliser: every input bit affects every output bit. */
export function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

export function checkRng(rng: Rng): void {
  if (typeof rng?.uint32 === "function") return;
  throw new InputError(`Cannot draw chance from ${quoted(rng)}: give new Rng(seed)`);
}

/**
 * The number that a seed stands for. Text that spells a whole number is that number. Other text is
 * hashed to 53 bits, alike in any engine and however its accents are composed.
 */
export function seedNumber(seed: number | string): number {
  if (Number.isSafeInteger(seed)) return seed as number;
  if (typeof seed !== "string" || seed === "") {
    throw new InputError(`Cannot use ${quoted(seed)} as a seed: it must be a whole number or text`);
  }
  if (/^-?\d+$/.test(seed) && Number.isSafeInteger(Number(seed))) return Number(seed) || 0;
  let low = 0x811c9dc5, high = 0x1b873593;
  for (const character of seed.normalize()) {
    low = mix(low ^ character.codePointAt(0)!);
    high = mix(high + low);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Seeded chance (sfc32). Integer arithmetic only, so every JavaScript engine agrees. */
export class Rng {
  readonly #words = new Int32Array(4);

  /** Generators with one seed and different streams are unrelated. */
  constructor(seed: number | string, stream = 0) {
    stream = numberFrom("a stream", stream);
    seed = seedNumber(seed);
    this.state = [mix(seed | 0), mix(Math.floor(seed / 2 ** 32) + 0x9e3779b9), mix(stream), 1];
    for (let round = 0; round < 15; round++) this.uint32();
  }

  /** Four numbers; setting them again repeats what followed. */
  get state(): number[] {
    const words = this.#words;
    return [words[0], words[1], words[2], words[3]];
  }

  set state(words: readonly number[]) {
    for (let index = 0; index < 4; index++) this.#words[index] = words[index];
  }

  /** The next 32 bits. Every other method is made of these. */
  uint32(): number {
    const words = this.#words;
    const b = words[1], c = words[2];
    const result = (words[0] + b + words[3]++) | 0;
    words[0] = b ^ (b >>> 9);
    words[1] = c + (c << 3);
    words[2] = ((c << 21) | (c >>> 11)) + result;
    return result >>> 0;
  }

  /** In [0, 1). */
  next(): number {
    return this.uint32() / 2 ** 32;
  }

  /** From `min` to `max`, both included. */
  int(min: number, max: number): number {
    if (!(Number.isInteger(min) && Number.isInteger(max) && min <= max)) {
      throw new InputError(`Cannot draw a whole number from ${quoted(min)} to ${quoted(max)}`);
    }
    return min + Math.floor(this.next() * (max - min + 1));
  }

  /** True with the given probability: always for 1, never for 0. */
  chance(probability: number): boolean {
    return this.next() < numberFrom("a probability", probability);
  }

  /** One of the choices, each as likely as any other. */
  pick<T>(choices: readonly T[]): T {
    checkList("choices", choices, "length");
    if (choices.length === 0) throw new InputError("Cannot pick from an empty list");
    return choices[Math.floor(this.next() * choices.length)];
  }

  /** One of the keys, each as likely as its weight says. */
  weighted<Key extends string>(weights: Readonly<Record<Key, number>>): Key {
    const entries = Object.entries(weights ?? {}) as [Key, number][];
    const total = entries.reduce((sum, [, weight]) => weight >= 0 ? sum + Number(weight) : NaN, 0);
    if (!(total > 0 && total < Infinity)) {
      throw new InputError("Cannot pick by these weights: each must be 0 or more, and one above 0");
    }
    let left = this.next() * total;
    const likely = entries.filter(([, weight]) => weight > 0);
    return (likely.find(([, weight]) => (left -= weight) < 0) ?? likely[likely.length - 1])[0];
  }

  /** A copy in random order. */
  shuffle<T>(items: readonly T[]): T[] {
    checkList("items to shuffle", items, "map");
    const left = [...items];
    return items.map(() => this.take(left)!);
  }

  /** Bell-shaped: the sum of twelve draws, because engines round `Math.log` differently. */
  normal(mean = 0, deviation = 1): number {
    let sum = -6;
    for (let draw = 0; draw < 12; draw++) sum += this.next();
    return numberFrom("a mean", mean) + sum * numberFrom("a deviation", deviation);
  }

  /** Removes one choice from the list and returns it. The list's order changes. */
  take<T>(choices: T[]): T | undefined {
    checkList("choices", choices, "pop");
    if (choices.length === 0) return undefined;
    const index = this.int(0, choices.length - 1);
    const taken = choices[index];
    choices[index] = choices[choices.length - 1];
    choices.pop();
    return taken;
  }
}
