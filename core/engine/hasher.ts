import { mix } from "../generators/rng.ts";
import { type Fields, isEntity } from "./plain_data.ts";

const double = new DataView(new ArrayBuffer(8));

/** A 64-bit hash in integer arithmetic, alike in every JavaScript engine. Not for security. */
export class Hasher {
  // A typed array holds all 32 bits without boxing them, whatever the engine's small integers are.
  readonly #lanes = new Int32Array(2);

  constructor() {
    this.reset();
  }

  reset(): this {
    this.#lanes[0] = 0x811c9dc5;
    this.#lanes[1] = 0x1b873593;
    return this;
  }

  int(value: number): this {
    const lanes = this.#lanes;
    const low = Math.imul(lanes[0] ^ value, 0x9e3779b1);
    lanes[0] = low ^ (low >>> 15);
    lanes[1] = Math.imul((lanes[1] << 13 | lanes[1] >>> 19) + low, 0x85ebca6b);
    return this;
  }

  text(text: string): this {
    for (let at = 0; at < text.length; at++) this.int(text.charCodeAt(at));
    return this.int(~text.length);
  }

  bytes(bytes: ArrayLike<number>): this {
    let at = 0;
    for (; at + 4 <= bytes.length; at += 4) {
      this.int(bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24);
    }
    while (at < bytes.length) this.int(bytes[at++]);
    return this;
  }

  /** Plain data; an entity counts by its id. */
  value(value: unknown): this {
    if (typeof value === "number") {
      if ((value | 0) === value) return this.int(1).int(value);
      double.setFloat64(0, value);
      return this.int(2).int(double.getInt32(0)).int(double.getInt32(4));
    }
    if (typeof value === "string") return this.int(3).text(value);
    if (typeof value !== "object" || value === null) return this.int(4).text(`${value}`);
    if (isEntity(value)) return this.int(5).int(value.id);
    if (Array.isArray(value)) {
      this.int(6).int(value.length);
      for (const member of value) this.value(member);
      return this;
    }
    this.int(7);
    for (const key in value) this.text(key).value((value as Fields)[key]);
    return this.int(8);
  }

  /** 32 bits of the hash so far. */
  word(): number {
    return mix(this.#lanes[0] + this.#lanes[1]);
  }

  /** Sixteen hex digits. */
  digest(): string {
    return [mix(this.#lanes[1]), this.word()]
      .map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
  }
}
