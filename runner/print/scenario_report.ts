import type { Measurement } from "../measurement.ts";
import type { ScenarioResult } from "../run_scenario.ts";
import { figure, indent, paint, plain, table, unpainted } from "./text.ts";

function formatLimits({ min, max }: Measurement): string {
  if (min === undefined) return max === undefined ? "" : `≤ ${figure(max)}`;
  return max === undefined ? `≥ ${figure(min)}` : `${figure(min)} to ${figure(max)}`;
}

export function formatMeasurements(measurements: readonly Measurement[]): string {
  return table([
    ["measurement", "value", "", "limits", "clock", "verdict"].map((title) => paint("dim", title)),
    ...measurements.map((one) => [
      plain(one.name),
      figure(one.value),
      plain(one.unit),
      formatLimits(one),
      one.clock ?? "",
      one.passed ? paint("green", "pass") : paint("red", "FAIL"),
    ]),
  ], [1]);
}

export function formatScenario(
  { name, outcome, seed, measurements, warnings, error }: ScenarioResult,
): string {
  const details = [
    ...measurements.length > 0 ? [formatMeasurements(measurements)] : [],
    ...warnings.map((warning) => `${paint("yellow", "warning:")} ${plain(warning)}`),
    ...error
      ? [plain([unpainted(error.message).trimEnd(), ...error.at].join("\n"), { keepLines: true })]
      : [],
  ];
  const title = `${paint(outcome === "passed" ? "green" : "red", outcome)}  ${plain(name)}`;
  return [`${title} ${paint("dim", `(seed ${seed})`)}`, ...details.map(indent)].join("\n");
}
