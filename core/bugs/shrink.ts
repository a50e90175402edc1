// Makes a list of steps that breaks an invariant as short as it can, by playing shorter ones.
import type { Game } from "../game/game.ts";
import { directionTo } from "../grid/directions.ts";
import type { Point } from "../grid/grid.ts";
import { movesOf } from "../components/walking.ts";
import { type Breach, firstBreach, type Step } from "./checked_game.ts";
import { type Invariants, NOTHING_THROWS } from "./invariants.ts";

/** The work is counted in steps, not in time, so that a seed always gives the same result. */
const MOST_STEPS_PLAYED = 400_000;
/** Starting a game costs about as much as this many steps. */
const COST_OF_A_START = 60;
/** Trying every stretch of a list takes the cube of its length. */
const SHORT_LIST = 60;

interface Place extends Point {
  readonly depth: number;
}

/** Steps that break an invariant, with the last of them. */
export interface BreakingSteps {
  readonly steps: readonly Step[];
  readonly breach: Breach;
}

/** Two errors are one bug if they differ only in their numbers. */
function isSameBug(one: Breach, other: Breach): boolean {
  const kindOf = ({ invariant, message }: Breach) =>
    invariant + (invariant === NOTHING_THROWS ? message.replace(/-?\d+/g, "") : "");
  return kindOf(one) === kindOf(other);
}

class Shrinker {
  /** Where the player is before each step, and after the last. */
  #places: Place[] = [];
  #ways: 4 | 8 = 4;
  #work = 0;

  constructor(
    readonly start: () => Game,
    readonly invariants: Invariants | undefined,
    public best: BreakingSteps,
  ) {}

  get #length(): number {
    return this.#work < MOST_STEPS_PLAYED ? this.best.steps.length : 0;
  }

  /** Keeps the steps if they break the same invariant in the same way. */
  tries(steps: readonly Step[]): boolean {
    const game = this.start(), places: Place[] = [];
    const note = ({ player: { x, y, depth } }: Game) => places.push({ x, y, depth });
    note(game);
    const found = firstBreach(game, steps, this.invariants, note);
    this.#work += COST_OF_A_START + places.length;
    if (!found || !isSameBug(found.breach, this.best.breach)) return false;
    this.best = { steps: steps.slice(0, found.played), breach: found.breach };
    this.#places = places;
    this.#ways = movesOf(game).ways;
    return true;
  }

  shrink(): void {
    for (let before = Infinity; this.#length > 0 && this.#length < before;) {
      before = this.#length;
      this.#dropKinds();
      for (let size = before - 1; size >= 1 && this.#length > 0; size = this.#nextSize(size)) {
        this.#shortenStretches(size);
      }
    }
  }

  #nextSize(size: number): number {
    return Math.min(this.#length, this.#length <= SHORT_LIST ? size - 1 : size >> 1);
  }

  /** Most bugs need only a few kinds of action. */
  #dropKinds(): void {
    const kindOf = (step: Step) => typeof step === "string" ? step : step.type;
    for (const kind of new Set(this.best.steps.map(kindOf))) {
      const rest = this.best.steps.filter((step) => kindOf(step) !== kind);
      if (rest.length < this.#length) this.tries(rest);
    }
  }

  /** Leaves out each stretch of that size, or puts a straight walk to the same cell in its place. */
  #shortenStretches(size: number): void {
    const stride = this.#length <= SHORT_LIST ? 1 : size;
    for (let from = 0; from + size <= this.#length;) {
      const { steps } = this.best;
      const isShorter = [[], ...this.#walks(from, from + size)].some((middle) =>
        middle.length < size &&
        this.tries([...steps.slice(0, from), ...middle, ...steps.slice(from + size)])
      );
      if (!isShorter) from += stride;
    }
  }

  /** The two straight walks between the places before two steps: across first, and down first. */
  #walks(from: number, to: number): Step[][] {
    const start = this.#places[from], end = this.#places[to];
    if (start.depth !== end.depth || start.x === end.x && start.y === end.y) return [];
    const walk: Step[] = [];
    for (let { x, y } = start; x !== end.x || y !== end.y;) {
      const across = Math.sign(end.x - x);
      const down = across === 0 || this.#ways === 8 ? Math.sign(end.y - y) : 0;
      const direction = directionTo({ x, y }, { x: x += across, y: y += down }, this.#ways);
      walk.push({ type: "move", direction });
    }
    return start.x === end.x || start.y === end.y ? [walk] : [walk, [...walk].reverse()];
  }
}

/** Shorter steps that break the same invariant, or nothing if these do not break it again. */
export function shrinkSteps(
  start: () => Game,
  found: BreakingSteps,
  invariants?: Invariants,
): BreakingSteps | undefined {
  const shrinker = new Shrinker(start, invariants, found);
  if (!shrinker.tries(found.steps)) return undefined;
  shrinker.shrink();
  return shrinker.best;
}
