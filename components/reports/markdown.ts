// A report or a comparison in GitHub's Markdown, for the page of a CI job.
import { counted } from "../../base/format.ts";
import { plain } from "../../base/text.ts";
import type { Comparison, ScenarioChange } from "../../runner/reports/compare.ts";
import type { Report } from "../../runner/reports/report.ts";
import type { ScenarioResult } from "../../runner/run_scenario.ts";
import * as facts from "./facts.ts";

/** GitHub drops a summary of over 1 MiB, and a character may take three bytes. */
const LONGEST_PART = 150_000;
const LONGEST_NAME = 200, LONGEST_MESSAGE = 4000, SERIAL_LINES = 10;

function cut(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest).toWellFormed()}…` : text;
}

function fenceFor(text: string): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((most, { length }) => Math.max(most, length + 1), 3));
}

/** Text that is not ours. Only in code does a forge make no link, mention or emoji of it. */
function code(given: string): string {
  const text = cut(plain(given), LONGEST_NAME).trim();
  if (text === "") return "";
  if (!/[|`]/.test(text)) return `\`${text}\``;
  // A bar would end a table's cell even between backticks, and parsers differ on its escape.
  return `<code>${text.replace(/[^\p{L}\d ]/gu, (sign) => `&#${sign.codePointAt(0)};`)}</code>`;
}

function block(given: string): string {
  const text = cut(plain(given, { keepLines: true }), LONGEST_MESSAGE), fence = fenceFor(text);
  return `${fence}text\n${text}\n${fence}`;
}

/** The columns from `numbers[0]` to `numbers[1]` are set to the right. */
function table(titles: string[], numbers: [number, number], rows: string[][]): string {
  if (rows.length === 0) return "";
  const rule = titles.map((_, at) => at >= numbers[0] && at <= numbers[1] ? "--:" : "---");
  return [titles, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

const paragraphs = (parts: readonly string[]) => parts.filter(Boolean).join("\n\n");

function stressed(word: string): string {
  return ["fail", "failed", "error", "regressed"].includes(word) ? `**${word}**` : word;
}

/** As many sections as there is room for. */
function fitting(sections: readonly string[]): string[] {
  let room = LONGEST_PART;
  const kept: string[] = [];
  for (const section of sections) {
    if (section.length > room) continue;
    kept.push(section);
    room -= section.length + 2;
  }
  const left = sections.length - kept.length;
  return left === 0 ? kept : [...kept, `No room for ${counted(left, "scenario")}: see \`--html\`.`];
}

function scenarioSection(run: Report, result: ScenarioResult): string {
  const { name, measurements, warnings, error, failure, seeds } = result;
  const outcome = [stressed(facts.outcomeOf(run, result)), facts.seedOf(run, result)];
  const rows = measurements.map((one) => [
    code(one.name),
    ...facts.measurementCells(one, run.command).map(code),
    stressed(facts.verdictOf(one) ?? ""),
  ]);
  const serial = failure?.firmware?.flatMap(({ serial }) => serial.slice(-SERIAL_LINES))
    .map(({ from, text }) => `${from === "firmware" ? "<" : ">"} ${text}`) ?? [];
  return paragraphs([
    `### ${code(name)}: ${outcome.filter(Boolean).join(", ")}`,
    table(["Measurement", "Value", "Limits", "Verdict"], [1, 1], rows),
    warnings.length > 0 ? block(warnings.join("\n")) : "",
    seeds?.failures ? block(facts.failedSeedsOf(seeds.failures)) : "",
    error ? block([error.message, ...error.at].join("\n")) : "",
    ...serial.length > 0 ? ["The last serial lines:", block(serial.join("\n"))] : [],
    ...failure ? ["To run it again:", block(failure.reproduce)] : [],
  ]);
}

/** Failures come first. A scenario that passed with nothing to show is only counted. */
export function reportToMarkdown(run: Report): string {
  const telling = facts.inReadingOrder(run).map(([, result]) => result).filter((one) =>
    one.outcome !== "passed" || one.measurements.length + one.warnings.length > 0
  );
  return paragraphs([
    `## gridbench ${code(run.command)}: ${facts.overallOutcome(run)}`,
    `${facts.tallyOf(run)} · ${code(facts.conditionsOf(run))}`,
    run.failedElsewhere ? facts.FAILED_ELSEWHERE : "",
    ...fitting(telling.map((result) => scenarioSection(run, result))),
  ]);
}

function changeSection(scenario: ScenarioChange, command: string): string {
  const { name, before = "absent", after = "absent", measurements } = scenario;
  const rows = measurements.map((one) => [
    code(one.name),
    ...facts.changeCells(one, command).map(code),
    stressed(one.verdict) + (one.brokeLimits ? ", outside its limits" : ""),
  ]);
  return paragraphs([
    `### ${code(name)}: ${before} → ${after}`,
    table(["Measurement", "Before", "After", "Change", "Verdict"], [1, 3], rows),
  ]);
}

/** Regressions come first. */
export function comparisonToMarkdown(comparison: Comparison): string {
  const { before, after, notes, scenarios } = comparison;
  const regressed = (one: ScenarioChange) =>
    [one, ...one.measurements].some(({ verdict }) => verdict === "regressed");
  const telling = scenarios.filter((one) => one.verdict !== "same" || one.measurements.length > 0)
    .sort((a, b) => +regressed(b) - +regressed(a));
  return paragraphs([
    `## Two runs compared: ${facts.regressionsOf(comparison).toLowerCase()}`,
    Object.entries({ Before: before, After: after })
      .map(([side, run]) => `- ${side}: ${code(`${run.id} · ${facts.conditionsOf(run)}`)}`)
      .join("\n"),
    notes.length > 0 ? block(notes.join("\n")) : "",
    ...fitting(telling.map((one) => changeSection(one, after.command))),
  ]);
}
