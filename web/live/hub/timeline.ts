import { toGrid, weightOf } from "../../../components/live/grid.ts";
import { type Grid, MOST_MOMENTS } from "../../../components/live/state.ts";
import type { Snapshot } from "../bulletin.ts";

const MOST_BYTES = 64e6;

/** The game and the channels as they stood at the end of one turn. */
export interface Moment extends Omit<Snapshot, "view" | "whole"> {
  readonly view: Grid | null;
  readonly whole: Grid | null;
}

function bytesOf({ view, whole, channels }: Moment): number {
  return weightOf(view) + weightOf(whole) + JSON.stringify(channels).length * 2;
}

const NOTHING_YET: Moment = {
  key: "",
  game: null,
  view: null,
  whole: null,
  channels: [],
  epoch: 0,
  boardTime: null,
};

/** The newest moments, numbered for good: dropping old ones does not renumber the rest. */
export class Timeline {
  readonly #moments: Moment[] = [NOTHING_YET];
  #bytes = 0;
  #first = 0;

  get first(): number {
    return this.#first;
  }

  get last(): number {
    return this.#first + this.#moments.length - 1;
  }

  /** A moment that was dropped gives the oldest that is left. */
  at(number: number): Moment {
    return this.#moments[Math.max(0, Math.min(number, this.last) - this.#first)];
  }

  add({ view, whole, ...rest }: Snapshot): void {
    const moment = { ...rest, view: view && toGrid(view), whole: whole && toGrid(whole) };
    const newest = this.at(this.last);
    const looks = ({ view, channels }: Moment) => JSON.stringify([view, channels]);
    const empty = !newest.view && newest.channels.length === 0;
    const same = moment.key === newest.key &&
      (moment.key !== null || looks(moment) === looks(newest));
    if (same || empty) this.#bytes -= bytesOf(this.#moments.pop()!);
    this.#moments.push(moment);
    this.#bytes += bytesOf(moment);
    while (
      this.#moments.length > MOST_MOMENTS || this.#bytes > MOST_BYTES && this.#moments.length > 1
    ) {
      this.#bytes -= bytesOf(this.#moments.shift()!);
      this.#first++;
    }
  }
}
