// The stretch of a capture that is in view: moving it, and labelling its axis.
import { withPrefix } from "../../base/format.ts";
import type { Span } from "../../hw/signals/waveform/trace.ts";

/** What bounds a view: the capture's ends, and its smallest step. */
export type Bounds = Span & { readonly resolution: number };

/** A narrower view, as a share of the largest time, would show the rounding of a double. */
const FINEST_SHARE = 1e-12;
const NARROWEST_STEPS = 4;
/** A time with more digits is written once on the axis, and the other ticks count from it. */
const MOST_TICK_DIGITS = 6;

/** In seconds. */
export function lengthOf({ start, end }: Span): number {
  return end - start;
}

/** The time at a share of the view's width. */
export function timeAt(view: Span, share: number): number {
  return view.start + share * lengthOf(view);
}

/** The view of about that length that has `time` at `share` of its width, kept inside the bounds. */
export function placed(bounds: Bounds, time: number, share: number, length: number): Span {
  const { start: first, end: last, resolution } = bounds;
  const narrowest = Math.max(NARROWEST_STEPS * resolution, FINEST_SHARE * Math.max(-first, last));
  length = Math.max(length, narrowest);
  if (!(length < last - first)) return { start: first, end: last };
  const start = Math.max(first, Math.min(last - length, time - share * length));
  return { start, end: start + length };
}

/** A time, with the digits that tell it from one that is `step` later. */
export function moment(time: number, step: number): string {
  if (Math.abs(time) < step / 2) return "0 s";
  const digits = 1 + Math.floor(Math.log10(Math.abs(time))) - Math.floor(Math.log10(step) + 1e-9);
  return withPrefix(time, "s", Math.max(1, Math.min(15, digits)));
}

/** Round times in the view, no more than `most` of them. */
export function ticksOf(view: Span, most: number): { time: number; label: string }[] {
  const least = lengthOf(view) / Math.max(1, most), power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= least)!;
  const first = Math.ceil(view.start / step), last = Math.floor(view.end / step);
  const long = Math.max(-view.start, view.end) / step >= 10 ** (MOST_TICK_DIGITS - 1);
  return Array.from({ length: last - first + 1 }, (_, index) => {
    const time = (first + index) * step;
    const label = long && index > 0 ? `+${moment(index * step, step)}` : moment(time, step);
    return { time, label };
  });
}
