import type {
  CaptureOutline,
  CaptureSource,
  Mark,
  Picture,
  Viewport,
} from "../../components/capture/model.ts";
import type { Trace } from "../../hw/signals/waveform/trace.ts";
import type { Lane, Marks } from "./lanes.ts";
import { firstWhere, runsIn } from "./spans.ts";

/** What a command gives the viewer. */
export interface ShownCapture extends Pick<CaptureOutline, "name" | "facts" | "notes"> {
  readonly trace: Pick<Trace, "start" | "end" | "resolution">;
  readonly lanes: readonly Lane[];
}

/** A jump shows this many periods or bytes beside a mark. */
const NEIGHBOURS = 6;
/** It shows fewer where the mark would be a smaller share of the view than this. */
const LEAST_SHARE = 1 / 100;

/** A capture that pages can ask about. */
export class OpenCapture implements CaptureSource {
  readonly outline: CaptureOutline;
  readonly #lanes: readonly Lane[];
  readonly #groups: (Marks & { lane: number })[];

  constructor({ trace: { start, end, resolution }, lanes, name, facts, notes }: ShownCapture) {
    this.#lanes = lanes;
    this.#groups = lanes.flatMap(({ marks = [] }, lane) => marks.map((one) => ({ ...one, lane })))
      .filter(({ spans }) => spans.length > 0);
    this.outline = {
      id: crypto.randomUUID(),
      name,
      facts,
      notes,
      start,
      // A capture of one sample still needs an axis.
      end: end > start ? end : start + (resolution || 1),
      resolution,
      lanes: lanes.map(({ kind, name, aspect }) => ({ kind, name, aspect })),
      groups: this.#groups.map(({ noun, tone, lane, spans }) => (
        { noun, tone, lane, count: spans.length }
      )),
    };
  }

  picture(viewport: Viewport): Picture {
    return {
      ...viewport,
      lanes: this.#lanes.map((lane) => lane.picture(viewport)),
      marks: this.#groups.map(({ spans }) =>
        runsIn(spans, viewport).map(([left, right]) => [left, right])
      ),
    };
  }

  readings(time: number): string[] {
    return this.#lanes.map((lane) => lane.reading(time));
  }

  mark(group: number, time: number, step: number): Mark | undefined {
    if (!(group in this.#groups)) return undefined;
    const { spans, usual } = this.#groups[group], { length } = spans;
    const next = firstWhere(0, length, (at) => spans.start(at) >= time);
    const index = (next + step % length + length) % length;
    const start = spans.start(index), end = spans.end(index), own = end - start;
    const context = Math.min(1.5 * own + NEIGHBOURS * usual, own / LEAST_SHARE || Infinity);
    return { index, start, end, context };
  }
}
