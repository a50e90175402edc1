// How the `usb` and `ble` commands end, once their result is printed.
import { EXIT_CODES } from "../base/errors.ts";
import { withPrefix } from "../base/format.ts";
import { plain } from "../base/text.ts";
import type { ScenarioResult } from "../runner/run_scenario.ts";
import type { Reporting } from "./reporting.ts";

/** Says what went wrong, keeps the report, and returns the exit code. */
export function finishRun(
  { ended, error }: { ended: string; error?: string },
  scenarios: ScenarioResult[],
  reporting: Reporting,
): Promise<number> {
  if (error !== undefined) {
    console.error(plain(error, { keepLines: true }));
    // A run that lost its device is no baseline, and is not judged against one.
    return Promise.resolve(EXIT_CODES.device);
  }
  if (ended === "interrupted") return reporting.finish({ scenarios }, EXIT_CODES.interrupted);
  for (const { name, measurements } of scenarios) {
    for (const { passed, min, value, unit } of measurements) {
      if (passed || min === undefined) continue;
      const [limit, rate] = [min, value].map((amount) => withPrefix(amount, unit));
      console.error(`Missed --min-rate ${limit}: the rate is ${rate} (${name})`);
    }
  }
  const passed = scenarios.every(({ outcome }) => outcome === "passed");
  return reporting.finish({ scenarios }, EXIT_CODES[passed ? "passed" : "check"]);
}
