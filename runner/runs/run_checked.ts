import type { GuardOptions } from "../guard.ts";
import {
  describeError,
  type RunOptions,
  runScenario,
  type Scenario,
  type ScenarioResult,
} from "../run_scenario.ts";
import { SnapshotCheck } from "../snapshots/check.ts";
import { unusedSnapshots } from "../snapshots/unused.ts";
import { DEFAULT_TIMEOUT_SECONDS, isSet, type RunSettings } from "./settings.ts";

export interface CheckedOptions
  extends
    RunSettings,
    Pick<RunOptions, "watcher" | "signal" | "realTime">,
    Pick<GuardOptions, "onWaiting" | "check"> {
  /** Hears of a scenario that passed, and then failed through something that it left running. */
  readonly onLateFailure?: (result: ScenarioResult) => void;
}

export function timeoutOf(scenario: Scenario, settings: RunSettings): number {
  return scenario.timeoutSeconds ?? settings.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
}

/** Runs a scenario as `run` and `test` do: with a timeout, snapshots and a failure's details. */
export async function runChecked(
  scenario: Scenario,
  options: CheckedOptions,
): Promise<ScenarioResult> {
  const { onWaiting, check, onLateFailure, update, realTime } = options;
  const mode = update ? "update" : isSet("CI") ? "strict" : "store";
  const snapshots = new SnapshotCheck(scenario.file ?? "scenario", scenario.name, mode);
  let passed: ScenarioResult | undefined;

  function onLateError(cause: unknown): void {
    if (!passed) return;
    const error = describeError(cause);
    const message =
      `${error.message}\nThis came after the scenario's end, from something that it left running.`;
    onLateFailure?.({ ...passed, outcome: "error", error: { ...error, fault: "script", message } });
    passed = undefined;
  }

  // Someone who watches in real time may pause the script for as long as they like.
  const timeoutSeconds = realTime ? 0 : timeoutOf(scenario, options);
  const result = await runScenario(scenario, {
    ...options,
    guard: { timeoutSeconds, onWaiting, check, onLateError },
    checkSnapshot: (...snapshot) => snapshots.check(...snapshot),
    explain: async (bench, error) =>
      (await import("./explain.ts")).explainFailure(scenario, options, bench, error),
  });
  if (result.outcome === "passed") passed = result;
  const unused = passed ? unusedSnapshots(scenario, snapshots.taken) : [];
  return { ...result, warnings: [...result.warnings, ...snapshots.notes, ...unused] };
}
