import { PARTS } from "./journal.ts";

/** How an action ended. */
export const Outcome = { Refused: 0, TookTurn: 1, Threw: 2 } as const;
export type Outcome = (typeof Outcome)[keyof typeof Outcome];

/** A check is the outcome, the player's x and y, and a word for each of the journal's parts. */
export const CHECK_WORDS = 3 + PARTS.length;
/** Before its check, a row holds the action's number in two words. */
const ROW = 2 + CHECK_WORDS;

/** A row of 20 bytes for each step: step 0 is the start, and step n the nth action. */
export class StepLog {
  /** One more than the last step's number. */
  length = 0;
  #words = new Uint16Array(3 * ROW);
  /** The first step that it holds: a game resumed from a checkpoint has no need of the earlier. */
  #first = 0;

  /** Forgets every row; the next one added is that step's. */
  restartAt(step: number): void {
    this.length = this.#first = step;
  }

  /** Adds a row, and returns the position in `words` at which its check is to be written. */
  add(action: number): number {
    const at = (this.length++ - this.#first) * ROW;
    if (at + ROW > this.#words.length) {
      const larger = new Uint16Array(Math.ceil(at / ROW * 1.25 + 64) * ROW);
      larger.set(this.#words);
      this.#words = larger;
    }
    this.#words[at] = action;
    this.#words[at + 1] = action >>> 16;
    return at + 2;
  }

  get words(): Uint16Array {
    return this.#words;
  }

  actionAt(step: number): number {
    const at = (step - this.#first) * ROW;
    return this.#words[at] + this.#words[at + 1] * 0x10000;
  }

  /** One word of a step's check. */
  wordAt(step: number, word: number): number {
    return this.#words[(step - this.#first) * ROW + 2 + word];
  }

  tookTurn(step: number): boolean {
    return this.wordAt(step, 0) === Outcome.TookTurn;
  }

  agreesAt(step: number, other: StepLog): boolean {
    for (let word = 0; word < CHECK_WORDS; word++) {
      if (this.wordAt(step, word) !== other.wordAt(step, word)) return false;
    }
    return true;
  }

  copyFrom(other: StepLog): void {
    this.length = other.length;
    this.#first = other.#first;
    this.#words = other.#words.slice(0, (other.length - other.#first) * ROW);
  }
}
