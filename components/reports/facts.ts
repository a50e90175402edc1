// What a report's page and its Markdown summary both say.
import { counted, figure, percent } from "../../base/format.ts";
import type { Measurement } from "../../runner/measurement.ts";
import type { Change } from "../../runner/reports/compare.ts";
import type { FailedSeeds } from "../../runner/reports/pictures.ts";
import type { Report } from "../../runner/reports/report.ts";
import type { ScenarioResult } from "../../runner/run_scenario.ts";
import { showApart, showFor, showLimits } from "../quantity.ts";
import { timeOfDay } from "../time_of_day.ts";

type Heading = Omit<Report, "scenarios">;

/** Such as "pwm, 2026-01-31 14:05:09 UTC". */
export function titleOf({ command, createdAt }: Heading): string {
  return `${command}, ${timeOfDay(createdAt)} UTC`;
}

/** The device and its clock. A capture file has no clock of ours. */
export function sourceOf({ device, clock }: Heading): string {
  return [device, clock && `${clock} clock`].filter(Boolean).join(", ");
}

/** The conditions of a run, on one line. */
export function conditionsOf(run: Heading): string {
  const { commit, versions } = run;
  return [
    sourceOf(run),
    commit && `commit ${commit.slice(0, 8)}`,
    `gridbench ${versions.gridbench}`,
    `Deno ${versions.deno}`,
  ].filter(Boolean).join(" · ");
}

/** Empty for a benchmark, which takes no seed. */
export function seedOf({ command, seed }: Heading, result: ScenarioResult): string {
  if (seed === null) return "";
  return `${command === "sweep" ? "from seed" : "seed"} ${result.seed}`;
}

/** Which seeds of a sweep failed, and how to look into the first. */
export function failedSeedsOf({ count, first, reason, reproduce }: FailedSeeds): string {
  const more = count > first.length ? ` and ${figure(count - first.length)} more` : "";
  return `Failed seeds: ${
    first.join(", ")
  }${more}\nThe first: ${reason}\nRun it again: ${reproduce}`;
}

/** Undefined for a figure that was only recorded. One that is no number fails without limits. */
export function verdictOf({ passed, min, max }: Measurement): "pass" | "fail" | undefined {
  return !passed ? "fail" : Number.isFinite(min) || Number.isFinite(max) ? "pass" : undefined;
}

/** As its outcome, but a benchmark without any limit has passed nothing. */
export function outcomeOf({ seed }: Heading, { outcome, measurements }: ScenarioResult): string {
  return seed === null && outcome === "passed" && !measurements.some(verdictOf)
    ? "measured"
    : outcome;
}

/** One word for a whole run. */
export function overallOutcome(run: Report): string {
  if (run.interrupted) return "interrupted";
  if (run.failedElsewhere) return "failed";
  if (run.scenarios.some(({ outcome }) => outcome !== "passed")) return "failed";
  return run.scenarios.some((one) => outcomeOf(run, one) === "passed") ? "passed" : "measured";
}

/** What to say of a report with `failedElsewhere`. */
export const FAILED_ELSEWHERE =
  "The command failed on something that is not listed here. See its output.";

/** Such as "3 passed, 1 failed". */
export function tallyOf(run: Report): string {
  return [...Map.groupBy(run.scenarios, (one) => outcomeOf(run, one))]
    .map(([word, { length }]) =>
      word === "error" ? counted(length, word) : `${figure(length)} ${word}`
    ).join(", ");
}

/**
 * The scenarios with their indexes. Those that did not pass come first, and a capture's moving
 * lines come before its idle ones.
 */
export function inReadingOrder({ scenarios }: Report): [number, ScenarioResult][] {
  const rank = ({ outcome, waveform }: ScenarioResult) =>
    outcome !== "passed" ? 0 : waveform ? 1 : 2;
  return [...scenarios.entries()].sort(([, a], [, b]) => rank(a) - rank(b));
}

/** A measurement's value and limits. A miss gets more digits, so that it differs from its limit. */
export function measurementCells(one: Measurement, command?: string): [string, string] {
  const show = showFor(one, command);
  // JSON has no NaN, so a live one arrives as null.
  return [show(one.value ?? NaN, one.passed ? undefined : 6), showLimits(one, show)];
}

/** A figure before and after, and the change between them. */
export function changeCells(one: Change, command: string): [string, string, string] {
  const { before, after, change = NaN } = one, show = showFor(one, command);
  const [was, is] = before !== undefined && after !== undefined && Math.abs(change) > 1e-6
    ? showApart([before, after], show)
    : [before, after].map((value) => value === undefined ? "" : show(value));
  return [was, is, Number.isFinite(change) ? `${change > 0 ? "+" : ""}${percent(change)}` : ""];
}

/** "No regression", or how many there are. */
export function regressionsOf({ regressions }: { regressions: number }): string {
  return regressions === 0 ? "No regression" : counted(regressions, "regression");
}
