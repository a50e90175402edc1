// Follows the number that rises from line to line, such as "count=17", and counts its gaps.
import { labelBefore, NumberScanner } from "./line_numbers.ts";
import { type LineListener, NumberFinder, type Numbering } from "./number_finder.ts";

/** What came of a stream's numbered lines. */
export interface LineCounts {
  /** Lines that came with a number, damaged ones too. */
  count: number;
  /** Numbers that never came. */
  lost: number;
  /** Lines whose number fits nowhere, or came twice. */
  damaged: number;
  /** Lines without that number, such as a greeting. They are no fault. */
  other: number;
}

/** A jump is believed once the next line follows on from it, or after this many that do not. */
const MOST_DOUBTFUL = 64;
/** A number that turns back to 0 from just below one of these has only overflowed. */
const OVERFLOWS = [2 ** 8, 2 ** 16, 2 ** 32, 10, 100, 1e3, 1e4, 1e5, 1e6];

/** Checks lines against their numbering. The rest of a line is not checked. */
export class LineChecker implements LineListener {
  readonly counts: LineCounts = { count: 0, lost: 0, damaged: 0, other: 0 };
  /** How often the number began anew, as after a reset. */
  restarts = 0;
  readonly #finder: NumberFinder;
  readonly #doubtful: number[] = [];
  #overflow = Infinity;
  #highest = 0;
  /** The last number that was believed; NaN for none. */
  #last = NaN;

  constructor(readonly numbering: Numbering) {
    this.#finder = new NumberFinder(numbering, this);
  }

  push(bytes: Uint8Array): void {
    this.#finder.push(bytes);
  }

  /** Settles the account at the end of the stream. An unfinished line is left out. */
  finish(): void {
    if (this.#doubtful.length > 0) this.#believe(this.#doubtful.at(-1)!, false);
  }

  get due(): number {
    return this.#doubtful.length === 0 ? this.#last + this.numbering.step : NaN;
  }

  linesPassed(inOrder: number, unnumbered: number): void {
    this.counts.count += inOrder;
    this.counts.other += unnumbered;
    this.#last += inOrder * this.numbering.step;
  }

  line(value: number): void {
    const doubtful = this.#doubtful, { step } = this.numbering;
    if (Number.isNaN(value)) return void this.counts.other++;
    this.counts.count++;
    if (value === this.due) return void (this.#last = value);
    const followsOn = value === doubtful[doubtful.length - 1] + step ||
      value === this.#last + (doubtful.length + 1) * step;
    if (doubtful.push(value) === MOST_DOUBTFUL || followsOn) this.#believe(value, followsOn);
  }

  #believe(value: number, confirmed: boolean): void {
    const { counts, numbering: { step, label } } = this, doubtful = this.#doubtful.splice(0);
    if (Number.isNaN(this.#last)) {
      // The first line may have been cut, or be a greeting. A label shows that it is neither.
      const whole = label !== "" && doubtful[0] < value;
      if (!whole) doubtful.splice(0, Math.max(0, doubtful.length - 2));
      this.#last = doubtful[0] - step;
    }
    const last = this.#last;
    this.#highest = Math.max(this.#highest, last);
    const turn = value <= last ? this.#overflowAt(last, value) : 0;
    if (turn === undefined) {
      if (confirmed) this.restarts++;
      else counts.damaged += doubtful.length;
      if (confirmed) this.#last = value;
      return;
    }
    let inOrder = 0, reached = last;
    for (const number of doubtful) {
      const unwound = number <= last ? number + turn : number;
      if (unwound > reached && unwound <= value + turn) [inOrder, reached] = [inOrder + 1, unwound];
    }
    counts.damaged += doubtful.length - inOrder;
    counts.lost += Math.max(0, Math.round((value + turn - last) / step) - doubtful.length);
    this.#last = value;
  }

  /** Where the number has overflowed between `last` and `value`; undefined if it began anew. */
  #overflowAt(last: number, value: number): number | undefined {
    const { step } = this.numbering;
    const limit = OVERFLOWS.find((limit) => this.#highest < limit && last + step >= limit);
    this.#overflow = limit ?? (this.#highest < this.#overflow ? this.#overflow : Infinity);
    const near = value + this.#overflow - last < this.#overflow / 2;
    return near ? this.#overflow : undefined;
  }
}

/** So many lines must follow on from each other before a number is taken to count them. */
const LEAST_STEPS = 2;

function stepOf(values: number[]): { step: number; steady: number } | undefined {
  const rises = values.slice(1).map((value, at) => value - values[at]);
  const up = rises.filter((rise) => rise > 0);
  const [[step, { length: steady }] = [0, []]] = [...Map.groupBy(up, (rise) => rise)]
    .sort((a, b) => b[1].length - a[1].length || a[0] - b[0]);
  // A clock's reading rises too, but by steps that wobble, and sometimes by none.
  const stray = rises.filter((rise) => rise === 0 || rise > 0 && rise % step !== 0).length;
  const fits = step === 1
    ? steady >= LEAST_STEPS && steady >= 0.5 * rises.length && stray <= 0.05 * rises.length
    : steady >= 4 * LEAST_STEPS && steady >= 0.8 * rises.length && stray <= 0.005 * rises.length;
  return fits && up.length >= 0.65 * rises.length ? { step, steady } : undefined;
}

/** The number that counts a sample's lines, if one does. Steps of 1 and labels come first. */
export function findNumbering(sample: Uint8Array): Numbering | undefined {
  const found = { label: new Map<number, number[]>(), place: new Map<number, number[]>() };
  const lastAt = new Map<number, number>();
  let lines = 0, numbers: { value: number; label: number; place: number }[] = [];
  new NumberScanner({
    number(value, label, place, at) {
      numbers.push({ value, label, place });
      lastAt.set(label, at);
    },
    line() {
      lines++;
      for (const by of ["label", "place"] as const) {
        for (const [name, [{ value }]] of Map.groupBy(numbers, (number) => number[by])) {
          if (!found[by].has(name)) found[by].set(name, []);
          if (value < 2 ** 53) found[by].get(name)!.push(value);
        }
      }
      numbers = [];
    },
  }).push(sample);
  const candidates = (["label", "place"] as const).flatMap((by) =>
    [...found[by]].flatMap(([name, values]) => {
      const { step = 0, steady = 0 } = stepOf(values) ?? {};
      const score = steady * (step === 1 ? 4 : 1) * (by === "label" ? 1.25 : 1);
      return steady > 0 && steady >= lines / 20 ? [{ numbering: { by, name, step }, score }] : [];
    })
  );
  const best = candidates.sort((a, b) => b.score - a.score)[0]?.numbering;
  const label = best?.by === "label" ? labelBefore(sample, lastAt.get(best.name)!) : "";
  return best && { ...best, label };
}
