import { figure, formatLimits } from "../../base/format.ts";
import { indent, plain, unpainted } from "../../base/text.ts";
import { paint } from "../../terminal/style.ts";
import { table } from "../../terminal/table.ts";
import type { Measurement } from "../measurement.ts";
import { RECORDINGS_FOLDER } from "../reports/folders.ts";
import type { Failure, ScenarioResult } from "../run_scenario.ts";
import { tidy } from "../snapshots/render.ts";
import { sideBySide } from "../snapshots/side_by_side.ts";
import { formatFirmware } from "./firmware_failure.ts";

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

/** A screen without its blank margins, in a frame. */
function formatScreen(screen: string): string {
  const rows = screen.replace(/^\s*\n/, "").trimEnd().split("\n");
  const margin = Math.min(...rows.map((row) => row.search(/\S/)).filter((start) => start >= 0));
  return rows.map((row) => `${paint("dim", "│")} ${plain(row.slice(margin))}`.trimEnd()).join("\n");
}

function formatFailure(failure: Failure, error?: string): string[] {
  const { messages, screen, snapshot, recording, firmware = [], reproduce } = failure;
  const title = (text: string) => paint("bold", text);
  const columns = Deno.stdout.isTerminal() ? Deno.consoleSize().columns - 2 : undefined;
  return [
    snapshot && sideBySide(snapshot.expected, snapshot.actual, columns),
    messages.length > 0 &&
    `${title("last messages:")}\n${indent(messages.map((text) => plain(text)).join("\n"))}`,
    screen?.trim() && !snapshot?.actual.startsWith(tidy(screen)) &&
    `${title("screen:")}\n${indent(formatScreen(screen))}`,
    ...formatFirmware(firmware, error),
    recording && `${title("recording:")} ${plain(`${RECORDINGS_FOLDER}/${recording}`)}`,
    `${title("reproduce:")} ${plain(reproduce)}`,
  ].filter((part): part is string => Boolean(part));
}

export function formatScenario(result: ScenarioResult): string {
  const { name, outcome, seed, device, measurements, warnings, error, failure } = result;
  const details = [
    ...measurements.length > 0 ? [formatMeasurements(measurements)] : [],
    ...warnings.map((warning) =>
      `${paint("yellow", "warning:")} ${plain(warning, { keepLines: true })}`
    ),
    ...error
      ? [plain([unpainted(error.message).trimEnd(), ...error.at].join("\n"), { keepLines: true })]
      : (result.missedAt ?? []).map((line) => plain(line)),
    ...failure ? formatFailure(failure, error?.message) : [],
  ];
  const title = `${paint(outcome === "passed" ? "green" : "red", outcome)}  ${plain(name)}`;
  const where = plain(`(seed ${seed}${device ? `, ${device}` : ""})`);
  return [`${title} ${paint("dim", where)}`, ...details.map(indent)].join("\n");
}

/** One line of counts. `planned` is more than the results after an interruption. */
export function formatSummary(results: readonly ScenarioResult[], planned: number): string {
  const count = (wanted: string) => results.filter(({ outcome }) => outcome === wanted).length;
  const others = [
    [count("failed"), "failed"],
    [count("error"), "could not finish"],
    [planned - results.length, "not run"],
  ].filter(([number]) => number);
  return [[count("passed"), "passed"], ...others].map((pair) => pair.join(" ")).join(", ");
}
