// The options that `run` and `test` share.
import { InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { unknownName } from "../base/checks.ts";
import { toSeconds } from "../base/units.ts";
import type { Params } from "../runner/params.ts";
import type { ScenarioResult } from "../runner/run_scenario.ts";
import { DEFAULT_TIMEOUT_SECONDS } from "../runner/runs/settings.ts";

export const filterOption = new Option(
  "--filter <text>",
  "only the scenarios whose name holds the text, or matches a /pattern/",
);

export const updateOption = new Option("-u, --update", "replace the snapshots that differ");

export const timeoutOption = new Option(
  "--timeout <time>",
  `how long one scenario may take; 0 is no limit (default: ${DEFAULT_TIMEOUT_SECONDS}s)`,
).argParser((text) => toSeconds(text));

export const setOption = new Option("--set <name=value>", "a value for bench.param; repeatable")
  .argParser((text: string, given: Params | undefined): Params => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
    if (name === undefined) throw new InvalidArgumentError("Write it like nutrition=30.");
    return { ...given, [name.trim()]: value };
  });

/** Refuses a name that no scenario asked for: the run only seemed to try that value. */
export function requireParamsUsed(params: Params = {}, results: readonly ScenarioResult[]): void {
  // A scenario that stopped early may not have come to its parameters.
  if (results.some(({ error }) => error)) return;
  const asked = new Set(results.flatMap((result) => Object.keys(result.params ?? {})));
  const unused = Object.keys(params).find((name) => !asked.has(name));
  if (unused !== undefined) throw unknownName("parameter", unused, asked);
}
