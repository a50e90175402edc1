import type { Rhythm } from "../../../components/live/state.ts";

/** Periods that differ by more than this share are data or a hand on a button, and no wave. */
const STEADY_WITHIN = 0.1;
/** A pin that has been still for this many of its periods has stopped. */
const STILL_AFTER_PERIODS = 1.25;

/** Judges a pin's newest edges at the time `now`. It takes two whole periods to have a rhythm. */
export function rhythmOf(edges: readonly number[], endsHigh: boolean, now: number): Rhythm {
  const last = edges.length - 1, periods = last >> 1, first = last - 2 * periods;
  if (periods < 2) return { kind: "still" };
  let shortest = Infinity, longest = 0, sinceLikeEdge = 0;
  for (let at = first; at < last; at += 2) {
    shortest = Math.min(shortest, edges[at + 2] - edges[at]);
    longest = Math.max(longest, edges[at + 2] - edges[at]);
    sinceLikeEdge += edges[at + 1] - edges[at];
  }
  const steady = longest - shortest <= STEADY_WITHIN * longest, quiet = now - edges[last];
  if (!steady) return { kind: quiet > 1 ? "still" : "irregular" };
  if (quiet > STILL_AFTER_PERIODS * longest) return { kind: "still" };
  const span = edges[last] - edges[first], share = sinceLikeEdge / span;
  return { kind: "steady", frequency: periods / span, duty: endsHigh ? share : 1 - share };
}
