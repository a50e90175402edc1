// The state of the viewer's page, and what it asks of the server.
import { batch, effect, type Signal, signal } from "@preact/signals";
import type { Span } from "../../hw/signals/waveform/trace.ts";
import type { Moves } from "./gestures.ts";
import { type CaptureOutline, type Mark, MOST_COLUMNS, type Picture } from "./model.ts";
import { lengthOf, placed, timeAt } from "./view.ts";

type Question = Record<string, number>;

/** Browsers limit how often a page may change its address. */
const ADDRESS_DELAY_MS = 300;
/** After so long without a view's picture, the last one is stretched to stand in for it. */
const PATIENCE_MS = 20;
/** A cursor that has moved by less of a pixel keeps its readings. */
const STILL_PIXELS = 0.01;

/** One tab's view of a capture. */
export class Viewer implements Moves {
  /** Where the reader has moved to. */
  readonly view: Signal<Span>;
  /** What the page shows. It waits a moment for the view's picture, so that a move is painted once. */
  readonly drawn: Signal<Span>;
  /** The width of a track in pixels, and 0 until it is known. */
  readonly width: Signal<number> = signal(0);
  /** Where the readings are taken, as a share of the width. */
  readonly cursor: Signal<number> = signal(0.5);
  /** The latest that came, which may be of an earlier view. */
  readonly picture: Signal<Picture | undefined> = signal();
  /** Of the whole capture. */
  readonly overview: Signal<Picture | undefined> = signal();
  /** For each lane, at the cursor. */
  readonly readings: Signal<string[]> = signal([]);
  /** The mark that was last jumped to. */
  readonly visited: Signal<Mark & { group: number } | undefined> = signal();
  /** Whether the last question went unanswered. */
  readonly lost: Signal<boolean> = signal(false);
  #jumps = Promise.resolve();

  constructor(readonly outline: CaptureOutline) {
    this.view = signal({ start: outline.start, end: outline.end });
    this.drawn = signal(this.view.value);
  }

  /** In a browser: keeps the pictures, the readings and the address in step with the view. */
  start(): () => void {
    const [start, end] = location.hash.slice(1).split(",").map(Number);
    if (start < end) this.view.value = placed(this.outline, start, 0, end - start);
    const across = ({ start, end }: Span) => {
      const columns = Math.min(MOST_COLUMNS, this.width.value);
      return columns > 0 ? { start, end, columns } : undefined;
    };
    let readAt = NaN, impatience: ReturnType<typeof setTimeout> | undefined;
    const draw = () => {
      clearTimeout(impatience);
      impatience = undefined;
      this.drawn.value = this.view.peek();
    };
    const movedCursor = () => {
      const time = timeAt(this.view.value, this.cursor.value);
      const pixels = Math.abs(time - readAt) / lengthOf(this.view.value) * this.width.value;
      return pixels < STILL_PIXELS ? undefined : { time: readAt = time };
    };
    const stops = [
      this.#follow("picture", () => across(this.view.value), this.picture),
      this.#follow("picture", () => across(this.outline), this.overview),
      this.#follow("readings", movedCursor, this.readings),
      this.picture.subscribe(draw),
      this.view.subscribe(() => impatience ??= setTimeout(draw, PATIENCE_MS)),
      effect(() => {
        const { start, end } = this.view.value;
        const keep = () => history.replaceState(null, "", `#${start},${end}`);
        const timer = setTimeout(keep, ADDRESS_DELAY_MS);
        return () => clearTimeout(timer);
      }),
    ];
    return () => stops.forEach((stop) => stop());
  }

  move(factor: number, from: number, to = from): void {
    const view = this.view.value;
    this.view.value = placed(this.outline, timeAt(view, from), to, lengthOf(view) * factor);
  }

  point(share: number): void {
    this.cursor.value = Math.max(0, Math.min(1, share));
  }

  /** Brings a time to the middle. */
  centre(time: number, length: number = lengthOf(this.view.value)): void {
    this.view.value = placed(this.outline, time, 0.5, length);
  }

  /** Shows a group's next mark or its previous one. Quick presses each count. */
  jump(group: number, step: 1 | -1): void {
    this.#jumps = this.#jumps.then(async () => {
      const { start, end } = this.view.value, last = this.visited.value;
      const from = last?.group === group && last.end >= start && last.start <= end
        ? { time: this.outline.start - lengthOf(this.outline), step: last.index + step }
        : { time: step > 0 ? start : end, step: Math.min(0, step) };
      const mark = await this.#ask<Mark>("mark", { group, ...from });
      if (!mark) return;
      batch(() => {
        this.visited.value = { ...mark, group };
        this.centre(timeAt(mark, 0.5), mark.context);
        this.point((timeAt(mark, 0.5) - this.view.value.start) / lengthOf(this.view.value));
      });
    });
  }

  async #ask<Answer>(what: string, question: Question): Promise<Answer | undefined> {
    const query = new URLSearchParams({ id: this.outline.id });
    for (const [name, value] of Object.entries(question)) query.set(name, String(value));
    const answer = await fetch(`/api/capture/${what}?${query}`)
      .then((response) => response.ok ? response.json() : undefined).catch(() => undefined);
    this.lost.value = answer === undefined;
    return answer;
  }

  /** One question is out at a time, and those that were overtaken meanwhile are never asked. */
  #follow<Answer>(what: string, question: () => Question | undefined, into: Signal<Answer>) {
    let waiting: Question | undefined, busy = false;
    const work = async () => {
      busy = true;
      while (waiting) {
        const asked = waiting;
        waiting = undefined;
        into.value = await this.#ask<Answer>(what, asked) ?? into.peek();
      }
      busy = false;
    };
    return effect(() => {
      waiting = question() ?? waiting;
      if (!busy) work();
    });
  }
}
