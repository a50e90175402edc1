import type { Game } from "../faces.ts";
import { applyEdits, type EditBatch } from "./edits.ts";
import { PARTS } from "./journal.ts";
import type { Past } from "./past.ts";

/** Where a replay first left its recording. */
export interface Mismatch {
  /** The turn that was being played; 0 for the set-up. */
  readonly turn: number;
  /** One sentence for each thing that differs. */
  readonly differences: string[];
}

const OUTCOMES = ["was refused", "took a turn", "threw an error"];

const PART_DIFFERS: Record<(typeof PARTS)[number], string> = {
  player: "the player's state differs",
  creatures: "other creatures' moves or state differ",
  items: "items' places or state differ",
  map: "the map's tiles differ",
  chance: "the random numbers drawn differ",
};

/** Takes a game along a past, one action at a time, from the step at which the game stands. */
export class Replay {
  mismatch: Mismatch | undefined;
  #nextBatch: number;

  /** `applied` is how many batches of edits the game has had, if not those before its step. */
  constructor(readonly game: Game, readonly past: Past, applied?: number) {
    const { step } = this;
    this.#nextBatch = applied ?? past.batches.findLastIndex(({ after }) => after < step) + 1;
    if (step === 0 && applied === undefined) this.#compare(0);
    this.#editBetweenActions();
  }

  get step(): number {
    return this.game.turns.history.steps;
  }

  /** Plays the next action and the edits that followed it. False at a mismatch. */
  advance(): boolean {
    if (this.mismatch) return false;
    const { game, past } = this, step = this.step + 1, turn = game.turn + 1;
    const during: EditBatch[] = [];
    while (past.batches[this.#nextBatch]?.after < step) {
      during.push(past.batches[this.#nextBatch++]);
    }
    game.turns.expectedEdits = during.length > 0 ? during : undefined;
    let failure: unknown;
    try {
      game.act(past.actions.list[past.log.actionAt(step)]);
    } catch (error) {
      failure = error;
    }
    game.turns.expectedEdits = undefined;
    if (this.step < step) {
      const why = failure === undefined ? "the game is over" : firstLine(failure);
      this.mismatch = { turn, differences: [`the recorded action cannot be played: ${why}`] };
    } else this.#compare(turn, failure);
    this.#editBetweenActions();
    return !this.mismatch;
  }

  #editBetweenActions(): void {
    const { game, step, past: { batches } } = this;
    while (!this.mismatch && batches[this.#nextBatch]?.after === step) {
      if (batches[this.#nextBatch].event > 0) return;
      try {
        applyEdits(game.turns.world, batches[this.#nextBatch++]);
      } catch (error) {
        const differences = [`a script's edit cannot be made again: ${firstLine(error)}`];
        this.mismatch = { turn: game.turn, differences };
      }
    }
  }

  #compare(turn: number, failure?: unknown): void {
    const { game, past, step } = this, { log } = game.turns.history;
    if (log.agreesAt(step, past.log)) return;
    const differences: string[] = [];
    const note = (what: string, show: (word: (at: number) => number) => string) => {
      const [then, now] = [past.log, log].map((log) => show((at) => log.wordAt(step, at)));
      if (then !== now) differences.push(`${what}: recorded ${then}, now ${now}`);
    };
    if (step > 0) {
      const action = Object.values(past.actions.list[past.log.actionAt(step)]).join(" ");
      note(`the action "${action}"`, (word) => `it ${OUTCOMES[word(0)]}`);
    }
    if (failure !== undefined) differences.push(`the error: ${firstLine(failure)}`);
    note("the player's position", (word) => `(${word(1)}, ${word(2)})`);
    for (const { label, value } of game.status()) {
      const then = past.trends.valueAt(label, step) ?? value;
      if (then !== value) differences.push(`${label}: recorded ${then}, now ${value}`);
    }
    for (const [index, part] of PARTS.entries()) {
      if (log.wordAt(step, 3 + index) === past.log.wordAt(step, 3 + index)) continue;
      differences.push(PART_DIFFERS[part]);
    }
    this.mismatch = { turn, differences };
  }
}

function firstLine(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split("\n")[0];
}

export function describeMismatch({ turn, differences }: Mismatch): string {
  return `turn ${turn} plays differently: ${differences.join("; ")}`;
}
