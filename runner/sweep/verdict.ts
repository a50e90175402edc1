// Whether a sweep passed, and how it goes into a report.
import { EXIT_CODES } from "../../base/errors.ts";
import type { SeedResults } from "../reports/pictures.ts";
import { benchmarkEntry } from "../reports/report.ts";
import type { ScenarioResult } from "../run_scenario.ts";
import { formatVariant } from "./plan.ts";
import type { SweepSummary, VariantSummary } from "./summary.ts";

/** More would not fit a page, and a sweep may have a thousand of each. */
const DRAWN_VARIANTS = 24, DRAWN_MEASUREMENTS = 12, LISTED_SEEDS = 15;

/** `minPassRate` excuses failed checks, but never a run that could not finish. */
export function exitCodeOfSweep({ variants }: SweepSummary, minPassRate: number): number {
  return Math.max(...variants.flatMap(({ faults, passRate }) => [
    EXIT_CODES[passRate >= minPassRate ? "passed" : "check"],
    ...faults.map((fault) => EXIT_CODES[fault]),
  ]));
}

function entryOf(
  sweep: SweepSummary,
  variant: VariantSummary,
  minPassRate: number,
): ScenarioResult {
  const { params, runs, passRate, errors, measurements, warnings } = variant;
  const values = formatVariant(params);
  const entry = benchmarkEntry({
    name: values ? `${sweep.scenario} [${values}]` : sweep.scenario,
    device: sweep.device ?? undefined,
    clock: sweep.clock ?? undefined,
    warnings: warnings.map(({ message }) => message),
    figures: [
      ["runs", runs],
      ["pass rate", passRate, { min: minPassRate }],
      ["runs that could not finish", errors, { max: 0 }],
      ...measurements.map(({ name, mean, unit, better }) =>
        [`mean ${name}`, mean, { unit, better }] as const
      ),
    ],
  });
  return { ...entry, seed: sweep.seeds.first, params, ...errors > 0 && { outcome: "error" } };
}

function seedResultsOf(variant: VariantSummary): SeedResults {
  const { params, confidenceInterval, measurements, failedSeeds, firstFailures: [failed] } =
    variant;
  return {
    variant: formatVariant(params),
    passInterval: [confidenceInterval.low, confidenceInterval.high],
    spreads: measurements.filter(({ count }) => count > 0).slice(0, DRAWN_MEASUREMENTS)
      .map(({ name, unit, min, p5, median, p95, max, histogram }) => (
        { name, unit, quantiles: [min, p5, median, p95, max], histogram }
      )),
    failures: failed && {
      count: failedSeeds.length,
      first: failedSeeds.slice(0, LISTED_SEEDS),
      reason: failed.reason,
      reproduce: failed.reproduce,
    },
  };
}

/** One entry for each variant that ran. */
export function reportEntries(sweep: SweepSummary, minPassRate: number): ScenarioResult[] {
  return sweep.variants.filter(({ runs }) => runs > 0).map((variant, index) => ({
    ...entryOf(sweep, variant, minPassRate),
    ...index < DRAWN_VARIANTS && { seeds: seedResultsOf(variant) },
  }));
}
