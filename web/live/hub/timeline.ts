import { toGrid, weightOf } from "../../../components/live/grid.ts";
import { type Grid, type Inspection, MOST_MOMENTS } from "../../../components/live/state.ts";
import { cellKey, type Census, type Snapshot } from "../bulletin.ts";

const MOST_BYTES = 64e6;

/** The game and the channels as they stood at the end of one turn. */
export interface Moment extends Omit<Snapshot, "view" | "whole"> {
  readonly view: Grid | null;
  readonly whole: Grid | null;
}

/** Roughly what the description of a cell's entities takes in memory. */
const CELL_BYTES = 1500;

function bytesOf({ view, whole, channels, census }: Moment): number {
  const changes = (census?.cells.size ?? 0) * CELL_BYTES + (census?.ground?.tiles.length ?? 0);
  return weightOf(view) + weightOf(whole) + JSON.stringify(channels).length * 2 + changes;
}

/** The changes of two moments in a row, as one. */
function merged(earlier: Census | undefined, later: Census | undefined): Census | undefined {
  if (!earlier || !later) return later ?? earlier;
  const cells = later.cells.size > 0 ? new Map([...earlier.cells, ...later.cells]) : earlier.cells;
  return { cells, ground: later.ground ?? earlier.ground };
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
  /** The level as the moments that were dropped have left it. */
  readonly #oldCells = new Map<number, Inspection["entities"]>();
  #oldGround: Census["ground"];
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

  /** A cell as it was at a moment. */
  inspect(number: number, x: number, y: number): Inspection {
    const key = cellKey(x, y);
    const upTo = this.#moments.slice(0, Math.max(0, number - this.#first) + 1);
    const ground = upTo.findLast(({ census }) => census?.ground)?.census?.ground ?? this.#oldGround;
    const column = x - (ground?.x ?? 0), row = y - (ground?.y ?? 0);
    if (!ground || column < 0 || row < 0 || column >= ground.width || row >= ground.height) {
      return { x, y, tile: null, entities: [] };
    }
    const cells = upTo.findLast(({ census }) => census?.cells.has(key))?.census?.cells;
    const tile = ground.names[ground.tiles[row * ground.width + column]];
    return { x, y, tile, entities: (cells ?? this.#oldCells).get(key) ?? [] };
  }

  add({ view, whole, ...rest }: Snapshot): void {
    const moment = { ...rest, view: view && toGrid(view), whole: whole && toGrid(whole) };
    const newest = this.at(this.last);
    const looks = ({ view, channels }: Moment) => JSON.stringify([view, channels]);
    const empty = !newest.view && newest.channels.length === 0;
    const same = moment.key === newest.key &&
      (moment.key !== null || looks(moment) === looks(newest));
    if (same || empty) {
      this.#bytes -= bytesOf(this.#moments.pop()!);
      moment.census = merged(newest.census, moment.census);
    }
    this.#moments.push(moment);
    this.#bytes += bytesOf(moment);
    while (
      this.#moments.length > MOST_MOMENTS || this.#bytes > MOST_BYTES && this.#moments.length > 1
    ) {
      this.#dropOldest();
    }
  }

  #dropOldest(): void {
    const oldest = this.#moments.shift()!;
    this.#bytes -= bytesOf(oldest);
    this.#first++;
    this.#oldGround = oldest.census?.ground ?? this.#oldGround;
    for (const [key, entities] of oldest.census?.cells ?? []) {
      if (entities.length > 0) this.#oldCells.set(key, entities);
      else this.#oldCells.delete(key);
    }
  }
}
