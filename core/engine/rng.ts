/** Murmur3's finaliser: every input bit affects every output bit. */
function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/** Seeded chance (sfc32). Integer arithmetic only, so every JavaScript engine agrees. */
export class Rng {
  readonly #words = new Int32Array(4);

  /** Generators with one seed and different streams are unrelated. */
  constructor(seed: number, stream = 0) {
    this.#words.set([mix(seed | 0), mix(Math.floor(seed / 2 ** 32) + 0x9e3779b9), mix(stream), 1]);
    for (let round = 0; round < 15; round++) this.uint32();
  }

  get state(): number[] {
    return [...this.#words];
  }

  set state(words: readonly number[]) {
    this.#words.set(words);
  }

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
    return min + Math.floor(this.next() * (max - min + 1));
  }

  /** True with the given probability: always for 1, never for 0. */
  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.int(0, choices.length - 1)];
  }

  /** Removes one choice from the list and returns it. The list's order changes. */
  take<T>(choices: T[]): T | undefined {
    if (choices.length === 0) return undefined;
    const index = this.int(0, choices.length - 1);
    const taken = choices[index];
    choices[index] = choices[choices.length - 1];
    choices.pop();
    return taken;
  }
}
