import type { Measurement } from "../runner/measurement.ts";
import type { Report } from "../runner/reports/report.ts";

/** One measurement across runs, oldest first. */
export interface Trend {
  readonly scenario: string;
  readonly device: string | undefined;
  readonly points: { readonly run: Report; readonly measurement: Measurement }[];
}

/** Figures from different devices, clocks or units never share a line. */
export function trendsOf(newestFirst: readonly Report[]): Trend[] {
  const trends = new Map<string, Trend>();
  for (const run of newestFirst) {
    for (const { name: scenario, device, clock, measurements } of run.scenarios) {
      for (const measurement of measurements) {
        const { name, unit } = measurement;
        const key = JSON.stringify([scenario, name, unit, device, measurement.clock ?? clock]);
        if (!trends.has(key)) trends.set(key, { scenario, device, points: [] });
        trends.get(key)!.points.unshift({ run, measurement });
      }
    }
  }
  return [...trends.values()];
}
