import { unknownName } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import type { Better, Measurement } from "../measurement.ts";
import type { ScenarioResult } from "../run_scenario.ts";
import type { Report } from "./report.ts";

const DEFAULT_TOLERANCE = 0.05;
/** A smaller change comes from floating-point arithmetic, and not from what was measured. */
const ROUNDING_ERROR = 1e-12;

export interface CompareOptions {
  /** How far a figure may worsen, as a share of its earlier value. */
  readonly tolerance?: number;
  /** Other tolerances for single measurements, by name. */
  readonly tolerances?: ReadonlyMap<string, number>;
  /** Allows an emulated figure to be compared with a real one. */
  readonly mixClocks?: boolean;
}

/** "same" is within the tolerance; "changed" is past it, where no direction is known. */
export type Verdict = "same" | "improved" | "regressed" | "changed" | "new" | "missing";

export interface Change {
  readonly name: string;
  readonly unit: string;
  readonly before?: number;
  readonly after?: number;
  /** The difference as a share of `before`; infinite where that is 0. */
  readonly change?: number;
  readonly better?: Better;
  readonly tolerance: number;
  /** Whether it kept its limits before and misses them now. */
  readonly brokeLimits: boolean;
  readonly verdict: Verdict;
}

export interface ScenarioChange {
  readonly name: string;
  readonly before?: ScenarioResult["outcome"];
  readonly after?: ScenarioResult["outcome"];
  /** Of the outcome alone. */
  readonly verdict: Verdict;
  readonly measurements: readonly Change[];
}

export interface Comparison {
  readonly before: Omit<Report, "scenarios">;
  readonly after: Omit<Report, "scenarios">;
  readonly scenarios: readonly ScenarioChange[];
  /** Regressed measurements, and scenarios that stopped passing without one. */
  readonly regressions: number;
  /** What else differs between the runs, and may explain a change. */
  readonly notes: readonly string[];
}

type Pair<Item> = [before: Item | undefined, after: Item | undefined];

/** Pairs items by key, in the order of `after`. Those with one key pair up in their own order. */
function pairUp<Item>(
  before: readonly Item[],
  after: readonly Item[],
  keyOf: (item: Item) => string,
): Pair<Item>[] {
  const waiting = Map.groupBy(before.toReversed(), keyOf);
  const pairs = after.map((item): Pair<Item> => [waiting.get(keyOf(item))?.pop(), item]);
  const gone = new Set([...waiting.values()].flat());
  const missing = before.filter((item) => gone.has(item));
  return [...pairs, ...missing.map((item): Pair<Item> => [item, undefined])];
}

function isUnchanged(before: number, after: number): boolean {
  if (Object.is(before, after) || before === after) return true;
  const exact = Number.isSafeInteger(before) && Number.isSafeInteger(after);
  return !exact && Math.abs(after - before) < Math.abs(before) * ROUNDING_ERROR;
}

function verdictOf(before: Measurement, after: Measurement, tolerance: number): Verdict {
  if (before.passed && !after.passed) return "regressed";
  if (isUnchanged(before.value, after.value)) return "same";
  if (!Number.isFinite(after.value)) return Number.isFinite(before.value) ? "regressed" : "changed";
  if (!Number.isFinite(before.value)) return "improved";
  const { better, near = 0 } = after.better ? after : before;
  const gain = better === "nearer"
    ? Math.abs(before.value - near) - Math.abs(after.value - near)
    : (after.value - before.value) * (better === "lower" ? -1 : 1);
  // The margin absorbs binary residue, so that a change of exactly the tolerance is within it.
  if (Math.abs(gain) <= Math.abs(before.value) * tolerance * (1 + 1e-9)) return "same";
  return !better ? "changed" : gain > 0 ? "improved" : "regressed";
}

function compareMeasurement([before, after]: Pair<Measurement>, options: CompareOptions): Change {
  const { name, unit } = (after ?? before)!;
  const tolerance = options.tolerances?.get(name) ?? options.tolerance ?? DEFAULT_TOLERANCE;
  const better = after?.better ?? before?.better;
  const known = { name, unit, before: before?.value, after: after?.value, better, tolerance };
  if (!before || !after) {
    return { ...known, brokeLimits: false, verdict: after ? "new" : "missing" };
  }
  if (before.clock && after.clock && before.clock !== after.clock && !options.mixClocks) {
    throw new UsageError(
      `Cannot compare "${name}": it was measured on the ${before.clock} clock before and on the ` +
        `${after.clock} clock after\nAdd --mix-clocks to compare an emulated figure with a real one.`,
    );
  }
  return {
    ...known,
    change: isUnchanged(before.value, after.value)
      ? 0
      : (after.value - before.value) / Math.abs(before.value),
    brokeLimits: before.passed && !after.passed,
    verdict: verdictOf(before, after, tolerance),
  };
}

function outcomeVerdict([before, after]: Pair<ScenarioResult>): Verdict {
  if (!before || !after) return after ? "new" : "missing";
  if (before.outcome === after.outcome) return "same";
  if (before.outcome === "passed") return "regressed";
  return after.outcome === "passed" ? "improved" : "changed";
}

function compareScenario(pair: Pair<ScenarioResult>, options: CompareOptions): ScenarioChange {
  // A figure recorded before its scenario opened a device, or after, shares that device's clock.
  const [before, after] = pair.map((one) =>
    one?.measurements.map((figure) => ({ ...figure, clock: figure.clock ?? one.clock })) ?? []
  );
  // Figures in different units are different figures.
  const figures = pairUp<Measurement>(before, after, ({ name, unit }) => `${name}\0${unit}`);
  return {
    name: (pair[1] ?? pair[0])!.name,
    before: pair[0]?.outcome,
    after: pair[1]?.outcome,
    verdict: outcomeVerdict(pair),
    measurements: figures.map((figure) => compareMeasurement(figure, options)),
  };
}

function countRegressions({ verdict, measurements }: ScenarioChange): number {
  const regressed = measurements.filter((one) => one.verdict === "regressed").length;
  return regressed || Number(verdict === "regressed");
}

function notesOn(before: Report, after: Report): string[] {
  const conditions = ({ command, device, clock, seed, versions }: Report) => ({
    command,
    device,
    clock,
    seed,
    "gridbench version": versions.gridbench,
    "Deno version": versions.deno,
    platform: versions.platform,
  });
  const now: Record<string, unknown> = conditions(after);
  return [
    ...Object.entries(conditions(before)).filter(([what, was]) => was !== now[what])
      .map(([what, was]) => `The ${what} was ${was ?? "none"} and is ${now[what] ?? "none"}.`),
    ...before.interrupted ? ["The earlier run was interrupted."] : [],
    ...after.interrupted ? ["The later run was interrupted."] : [],
  ];
}

function checkTolerances({ tolerance = 0, tolerances }: CompareOptions, reports: Report[]): void {
  if (![tolerance, ...tolerances?.values() ?? []].every((share) => share >= 0)) {
    throw new UsageError("Cannot compare: a tolerance must be 0 or more");
  }
  const names = new Set(
    reports.flatMap(({ scenarios }) => scenarios)
      .flatMap(({ measurements }) => measurements.map(({ name }) => name)),
  );
  for (const name of tolerances?.keys() ?? []) {
    if (!names.has(name)) throw unknownName("measurement", name, names);
  }
}

/** How each outcome and measurement changed from one run to another. */
export function compareReports(a: Report, b: Report, options: CompareOptions = {}): Comparison {
  checkTolerances(options, [a, b]);
  const { scenarios: earlier, ...before } = a;
  const { scenarios: later, ...after } = b;
  const pairs = pairUp(earlier, later, ({ name }) => name);
  // Otherwise a wrong baseline would pass for ever.
  if (!pairs.some(([one, other]) => one && other)) {
    throw new UsageError(
      "Cannot compare the reports: they have no scenario or benchmark in common\n" +
        "Compare two runs of the same script or command.",
    );
  }
  const scenarios = pairs.map((pair) => compareScenario(pair, options));
  const regressions = scenarios.reduce((sum, one) => sum + countRegressions(one), 0);
  return { before, after, scenarios, regressions, notes: notesOn(a, b) };
}
