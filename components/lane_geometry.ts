// Where a pin's edges fall in the logic strip.
import type { Lane } from "./live/state.ts";

/** The strip is drawn this many units wide, and stretched to fit. */
export const STRIP_UNITS = 1000;

/** A stretch of the board's time, in seconds. */
export interface TimeWindow {
  readonly start: number;
  readonly span: number;
}

export function toUnits(seconds: number, { start, span }: TimeWindow): number {
  return +(Math.max(0, Math.min(1, (seconds - start) / span)) * STRIP_UNITS).toFixed(2);
}

/** An SVG path between 0 (high) and 1 (low). It is absent where the pin was not watched. */
export function lanePath({ from, until, initial, edges }: Lane, shown: TimeWindow): string {
  const end = shown.start + shown.span;
  if (from > end || until < shown.start) return "";
  const earlier = edges.findLastIndex((edge) => edge <= shown.start) + 1;
  let high = initial !== (earlier % 2 === 1);
  let path = `M${toUnits(from, shown)} ${+!high}`;
  for (let index = earlier; index < edges.length && edges[index] <= end; index++) {
    high = !high;
    path += `H${toUnits(edges[index], shown)}V${+!high}`;
  }
  return `${path}H${toUnits(until, shown)}`;
}

/**
 * Where the newest window starts. As a scope's trigger does, it puts a rising edge of the slowest
 * running pin on the first division, so that a steady signal stands still.
 */
export function triggeredStart(lanes: readonly Lane[], span: number): number {
  const latest = Math.max(0, ...lanes.map(({ until }) => until)) - span;
  const [slowest] = lanes.filter(({ measured }) => measured.frequency > 0)
    .sort((a, b) => a.measured.frequency - b.measured.frequency);
  const rise = slowest?.edges.findLast((edge, index) =>
    slowest.initial === (index % 2 === 1) && edge <= latest + span / 10
  );
  return rise === undefined ? latest : rise - span / 10;
}

/** The edge that is within `reach` of a time, or else that time. */
export function snapped(seconds: number, lane: Lane | undefined, reach: number): number {
  const near = lane?.edges.filter((edge) => Math.abs(edge - seconds) <= reach) ?? [];
  return near.sort((a, b) => Math.abs(a - seconds) - Math.abs(b - seconds))[0] ?? seconds;
}
