import { figure } from "../../base/format.ts";
import { indent, plain } from "../../base/text.ts";
import type { Change, Comparison, ScenarioChange, Verdict } from "../../runner/reports/compare.ts";
import { paint } from "../../terminal/style.ts";
import { table } from "../../terminal/table.ts";

function formatVerdict(verdict: Verdict): string {
  if (verdict === "regressed") return paint("red", "REGRESSED");
  if (verdict === "improved") return paint("green", verdict);
  return paint(verdict === "same" ? "dim" : "yellow", verdict);
}

function formatShare(change: number | undefined): string {
  if (change === undefined || !Number.isFinite(change)) return "";
  return `${change > 0 ? "+" : ""}${figure(+(change * 100).toPrecision(3))}%`;
}

function changeRow(
  { name, before, after, unit, change, better, verdict, brokeLimits }: Change,
): string[] {
  return [
    plain(name),
    ...[before, after].map((value) => value === undefined ? "" : figure(value)),
    plain(unit),
    formatShare(change),
    better ?? "",
    formatVerdict(verdict) + (brokeLimits ? " (outside its limits)" : ""),
  ];
}

const TITLES = ["measurement", "before", "after", "", "change", "better", "verdict"];

function formatScenarioChange(
  { name, before, after, verdict, measurements }: ScenarioChange,
): string {
  const outcomes = before && after ? `${before} → ${after}  ` : "";
  const title = plain(name) + (verdict === "same" ? "" : `  ${outcomes}${formatVerdict(verdict)}`);
  if (measurements.length === 0 || !before || !after) return title;
  const rows = [TITLES.map((text) => paint("dim", text)), ...measurements.map(changeRow)];
  return `${title}\n${indent(table(rows, [1, 2, 4]))}`;
}

function runRow(label: string, { id, device, clock, commit }: Comparison["before"]): string[] {
  const where = [device, clock && `${clock} clock`, commit && `commit ${commit.slice(0, 10)}`];
  return [label, plain(id), plain(where.filter(Boolean).join(", "))];
}

export function formatComparison(
  { before, after, scenarios, regressions, notes }: Comparison,
): string {
  const shown = scenarios.filter((one) => one.verdict !== "same" || one.measurements.length > 0);
  const missing = scenarios.flatMap(({ measurements }) => measurements)
    .filter(({ verdict }) => verdict === "missing").length;
  const count = `${regressions} regression${regressions === 1 ? "" : "s"}`;
  return [
    table([runRow("before", before), runRow("after", after)]),
    ...notes.map((note) => `${paint("yellow", "note:")} ${plain(note)}`),
    ...shown.map((one) => `\n${formatScenarioChange(one)}`),
    "",
    (regressions > 0 ? paint("red", count) : paint("green", "No regression")) +
    (missing > 0 ? `; ${missing} of the earlier measurements could not be compared` : ""),
  ].join("\n");
}
