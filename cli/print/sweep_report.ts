import { counted, figure, percent } from "../../base/format.ts";
import { indent, plain } from "../../base/text.ts";
import { RECORDINGS_FOLDER } from "../../runner/reports/folders.ts";
import { formatSeeds, formatVariant } from "../../runner/sweep/plan.ts";
import type {
  Cause,
  FailedRun,
  MeasurementSummary,
  SweepSummary,
  VariantSummary,
} from "../../runner/sweep/summary.ts";
import { formatHistogram } from "../../terminal/histogram.ts";
import { paint } from "../../terminal/style.ts";
import { table } from "../../terminal/table.ts";

const SHOWN_SEEDS = 15;
const SHOWN_CAUSES = 5;

/** Takes more digits where it would else show 0% or 100% for something that is neither. */
function passPercent(share: number): string {
  const gap = Math.min(share, 1 - share);
  const digits = gap > 0 ? Math.max(1, Math.ceil(-Math.log10(gap * 100))) : 0;
  return percent(share, digits);
}

/** Whole numbers in full; others to four digits, which is more than most sweeps can resolve. */
function short(value: number): string {
  if (Number.isNaN(value)) return "";
  return figure(Math.abs(value) >= 1000 ? Math.round(value) : +value.toPrecision(4));
}

function formatInterval({ confidenceInterval: { low, high } }: VariantSummary): string {
  return `${passPercent(low)} to ${passPercent(high)}`;
}

function formatPassRate(variant: VariantSummary): string {
  const { runs, passed, errors, passRate } = variant;
  const rate = paint(passed === runs ? "green" : "red", passPercent(passRate));
  return `${figure(passed)} of ${figure(runs)} passed: ${rate} ` +
    `(95% confidence: ${formatInterval(variant)})` +
    (errors > 0 ? `; ${figure(errors)} could not finish` : "");
}

function formatMeasurement(one: MeasurementSummary): string {
  const { name, unit, count, notFinite, outsideLimits, minSeed, maxSeed, histogram } = one;
  const remarks = [
    counted(count, "value"),
    ...notFinite > 0 ? [`${figure(notFinite)} more not finite`] : [],
    ...outsideLimits > 0 ? [`${figure(outsideLimits)} outside the limits`] : [],
    ...one.min < one.max ? [`least at seed ${minSeed}, most at seed ${maxSeed}`] : [],
  ];
  const title = `${plain(unit ? `${name} (${unit})` : name)}: ${remarks.join(", ")}`;
  if (count === 0) return title;
  if (one.min === one.max) return `${title}, all ${figure(one.min)}`;
  // Figures that lie close together, such as a frequency's, need all their digits.
  const show = one.max - one.min < Math.abs(one.median) / 20 ? figure : short;
  const keys = ["mean", "stdev", "min", "p5", "median", "p95", "max"] as const;
  const figures = table(
    [keys.map((key) => paint("dim", key)), keys.map((key) => show(one[key]))],
    [...keys.keys()],
  );
  return [title, indent(figures), indent(formatHistogram(histogram, show))].join("\n");
}

function formatCauses(causes: readonly Cause[], prefix = ""): string[] {
  const lines = causes.slice(0, SHOWN_CAUSES).map(({ message, runs, firstSeed }) =>
    `${prefix}${counted(runs, "run")}, first at seed ${firstSeed}: ${plain(message)}`
  );
  return causes.length > SHOWN_CAUSES ? [...lines, `${prefix}and others; --csv lists all`] : lines;
}

function formatFailures({ failedSeeds, reasons, firstFailures }: VariantSummary): string {
  const more = failedSeeds.length - SHOWN_SEEDS;
  const replay = ({ seed, recording }: FailedRun) =>
    recording ? [`Recording of seed ${seed}: ${RECORDINGS_FOLDER}/${recording}`] : [];
  const details = [
    ...formatCauses(reasons),
    ...firstFailures.flatMap(replay),
    `Run the first again: ${plain(firstFailures[0].reproduce)}`,
  ];
  return `Failed seeds: ${failedSeeds.slice(0, SHOWN_SEEDS).join(", ")}` +
    `${more > 0 ? ` and ${figure(more)} more` : ""}\n${indent(details.join("\n"))}`;
}

function formatVariantSummary(variant: VariantSummary): string {
  const warnings = formatCauses(variant.warnings, `${paint("yellow", "warning:")} `);
  const body = [
    [formatPassRate(variant), ...warnings].join("\n"),
    ...variant.measurements.map(formatMeasurement),
    ...variant.failedSeeds.length > 0 ? [formatFailures(variant)] : [],
  ].join("\n\n");
  const values = formatVariant(variant.params);
  return values ? `${paint("bold", plain(values))}\n${indent(body)}` : body;
}

function formatAgainstFirst({ againstFirst }: VariantSummary): string {
  if (!againstFirst) return "";
  const { gained, lost, p } = againstFirst;
  const chance = p < 0.001 ? "p < 0.001" : `p = ${+p.toPrecision(2)}`;
  return `+${figure(gained)} −${figure(lost)} seeds, ${chance}`;
}

function formatSideBySide({ measurements }: SweepSummary, variants: VariantSummary[]): string {
  const titles = [
    ...["", "passed", "95% confidence", "against the first"],
    ...measurements.map(({ name }) => `mean ${plain(name)}`),
  ];
  const rows = variants.map((variant) => [
    plain(formatVariant(variant.params)),
    passPercent(variant.passRate),
    formatInterval(variant),
    formatAgainstFirst(variant),
    ...measurements.map(({ name, unit }) =>
      short(variant.measurements.find((one) => one.name === name && one.unit === unit)?.mean ?? NaN)
    ),
  ]);
  const right = [1, ...measurements.map((_, index) => 4 + index)];
  return table([titles.map((title) => paint("dim", title)), ...rows], right);
}

export function formatSweep(summary: SweepSummary): string {
  const { scenario, seeds, device, clock, runs, plannedRuns } = summary;
  const where = device === null ? "" : `, ${plain(device)}, ${clock} clock`;
  const partial = runs < plannedRuns
    ? paint("yellow", `\nPartial result: ${figure(runs)} of ${counted(plannedRuns, "run")}`)
    : "";
  const variants = summary.variants.filter(({ runs }) => runs > 0);
  return [
    `${paint("bold", plain(scenario))} (seeds ${formatSeeds(seeds)}${where})${partial}`,
    ...variants.map(formatVariantSummary),
    ...variants.length > 1 ? [formatSideBySide(summary, variants)] : [],
  ].join("\n\n");
}
