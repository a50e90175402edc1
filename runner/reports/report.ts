import type { ClockKind } from "../../hw/links/clock.ts";
import { judge, type Limits } from "../measurement.ts";
import type { ScenarioResult } from "../run_scenario.ts";
import { currentCommit, currentVersions, type Versions } from "./provenance.ts";

export const REPORT_FORMAT = "gridbench-report";
export const REPORT_VERSION = 1;
export const MAX_REPORT_BYTES = 32e6;

/** What one command measured, and under which conditions. */
export interface Report {
  readonly format: typeof REPORT_FORMAT;
  readonly version: number;
  /** Begins with the time in UTC, so that ids sort by age. */
  readonly id: string;
  readonly command: string;
  /** ISO 8601, in UTC. */
  readonly createdAt: string;
  /** Null where no device was opened. */
  readonly device: string | null;
  /** "emulated" if any figure is; null where no device was opened. */
  readonly clock: ClockKind | null;
  readonly seed: number | null;
  readonly versions: Versions;
  /** Of the git repository that the command ran in. */
  readonly commit: string | null;
  /** Whether Ctrl-C cut the run short. */
  readonly interrupted: boolean;
  /** Present where the command failed though every entry passed, as over a plain `Deno.test`. */
  readonly failedElsewhere?: boolean;
  /** A benchmark is one entry. */
  readonly scenarios: readonly ScenarioResult[];
}

export interface Run {
  /** In lower-case letters, such as "serial". */
  readonly command: string;
  readonly scenarios: readonly ScenarioResult[];
  readonly seed?: number;
  readonly interrupted?: boolean;
  /** Whether the command ends with an error of its own. */
  readonly failed?: boolean;
}

/** Matches what `makeReport` gives as an id, and captures its command. */
export const REPORT_ID = /^\d{8}-\d{6}-\d{3}-([a-z]+)-[\da-f]{4}$/;

export function makeReport({ command, scenarios, seed, interrupted = false, failed }: Run): Report {
  const createdAt = new Date().toISOString();
  const stamp = createdAt.replace(/[-:Z]/g, "").replace(/[T.]/g, "-");
  const clocks = scenarios.flatMap(({ clock, measurements }) => [
    clock,
    ...measurements.map((one) => one.clock),
  ]);
  const devices = new Set(scenarios.flatMap(({ device }) => device ?? []));
  return {
    format: REPORT_FORMAT,
    version: REPORT_VERSION,
    id: `${stamp}-${command}-${crypto.randomUUID().slice(0, 4)}`,
    command,
    createdAt,
    device: [...devices].join(", ") || null,
    clock: clocks.includes("emulated") ? "emulated" : clocks.includes("wall") ? "wall" : null,
    seed: seed ?? null,
    versions: currentVersions(),
    commit: currentCommit(),
    interrupted,
    ...failed && scenarios.every(({ outcome }) => outcome === "passed") &&
      { failedElsewhere: true },
    scenarios,
  };
}

export interface BenchmarkFigures {
  /** Entries are compared by name, so it tells what was measured but not on which device. */
  readonly name: string;
  readonly device?: string;
  /** Absent for figures that no clock of ours timed, such as those of a capture file. */
  readonly clock?: ClockKind;
  /** As the arguments of `bench.measure`. A null or undefined value is left out. */
  readonly figures: readonly (readonly [string, number | null | undefined, Limits?])[];
  readonly warnings?: readonly string[];
  readonly series?: ScenarioResult["series"];
  readonly waveform?: ScenarioResult["waveform"];
}

/** A benchmark's result as an entry of a report. It fails where a figure misses its limits. */
export function benchmarkEntry(
  { name, device, clock, figures, warnings = [], series, waveform }: BenchmarkFigures,
): ScenarioResult {
  const measurements = figures.flatMap(([figure, value, limits]) =>
    value === null || value === undefined ? [] : judge(figure, value, limits, clock)
  );
  const outcome = measurements.every(({ passed }) => passed) ? "passed" : "failed";
  const pictures = { ...series && { series }, ...waveform && { waveform } };
  return { name, outcome, seed: 0, device, clock, measurements, warnings, ...pictures };
}
