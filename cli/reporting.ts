// What every measuring command shares: keeping a report, and judging the run against a baseline.
import {
  type Command,
  InvalidArgumentError,
  Option,
  type OptionValues,
} from "@commander-js/extra-typings";
import { EXIT_CODES, UsageError } from "../base/errors.ts";
import { plain } from "../base/text.ts";
import { messageOf } from "../runner/faults.ts";
import type { CompareOptions, Comparison } from "../runner/reports/compare.ts";
import { isFolder } from "../runner/reports/folders.ts";
import { makeReport, type Report, type Run } from "../runner/reports/report.ts";
import { keepReport, locateReport, readReport, writeReport } from "../runner/reports/store.ts";
import {
  checkPages,
  htmlOption,
  markdownOption,
  type PageOptions,
  writeHtml,
  writeMarkdown,
} from "./report_pages.ts";

type Tolerances = Pick<CompareOptions, "tolerance" | "tolerances">;

/** Adds "5%", "0.05" or "NAME=20%" to the tolerances given so far. */
function addTolerance(text: string, given: Tolerances | undefined): Tolerances {
  const [, name, digits, percent] = /^(?:(.+)=)?\s*(\d*[.,]?\d+)\s*(%?)\s*$/s.exec(text) ?? [];
  const share = Number(digits?.replace(",", ".")) / (percent ? 100 : 1);
  // A bare 1 or 5 is more likely a forgotten % than 100% or 500%.
  if (!(share < (percent ? Infinity : 1))) {
    throw new InvalidArgumentError('Write it like 5%, 0.05 or "latency=20%".');
  }
  if (name === undefined) return { ...given, tolerance: share };
  return { ...given, tolerances: new Map(given?.tolerances).set(name.trim(), share) };
}

export const toleranceOption = new Option(
  "--tolerance <share>",
  "how far a figure may worsen (default: 5%); NAME=20% sets one figure's; repeatable",
).argParser(addTolerance);

export const mixClocksOption = new Option(
  "--mix-clocks",
  "allow comparing emulated figures with real ones",
);

export type ReportingOptions = PageOptions & {
  report?: boolean;
  reportFile?: string;
  baseline?: string;
  tolerance?: Tolerances;
  mixClocks?: boolean;
};

const KEPT_BY_DEFAULT = ["run", "test"];

/** Adds the options that `startReporting` takes. */
export function withReporting<Args extends unknown[], Options extends OptionValues>(
  command: Command<Args, Options>,
): Command<Args, Options & ReportingOptions> {
  const kept = KEPT_BY_DEFAULT.includes(command.name());
  command
    .option("--report", `keep a report in .gridbench/reports/${kept ? " (the default)" : ""}`)
    .option("--no-report", `keep none there${kept ? "" : " (the default)"}`)
    .option("--report-file <file>", "write the report to this file, to use as a baseline")
    .option("--baseline <report>", 'exit 1 on a regression from this file, id or "latest"')
    .addOption(toleranceOption).addOption(mixClocksOption)
    .addOption(htmlOption).addOption(markdownOption);
  return command as Command<Args, Options & ReportingOptions>;
}

export interface Reporting {
  /** Whether `finish` will use the results; if not, a command need not gather them. */
  readonly wanted: boolean;
  /**
   * Keeps the report, prints the comparison with the baseline, and returns the exit code: the
   * command's own, or 1 in place of 0 on a regression. Call it after printing the result.
   */
  finish(run: Pick<Run, "scenarios" | "seed">, exitCode: number): Promise<number>;
}

/** Call it before measuring, so that a bad baseline or path does not waste a long run. */
export async function startReporting(
  command: string,
  options: ReportingOptions & { json?: boolean },
): Promise<Reporting> {
  const { report: keep = KEPT_BY_DEFAULT.includes(command), reportFile } = options;
  if (options.baseline === undefined && (options.tolerance || options.mixClocks)) {
    const flag = options.tolerance ? "--tolerance" : "--mix-clocks";
    throw new UsageError(`Cannot use ${flag} with nothing to compare\nAdd --baseline FILE.`);
  }
  if (reportFile !== undefined) checkOutputPath(reportFile);
  checkPagePaths(options);
  const baseline = options.baseline === undefined
    ? undefined
    : await readReport(locateReport(options.baseline, { command }));
  const page = options.html ?? options.markdown;
  const wanted = keep || (reportFile ?? baseline ?? page) !== undefined;

  async function finish(run: Pick<Run, "scenarios" | "seed">, exitCode: number): Promise<number> {
    if (page !== undefined && run.scenarios.length === 0) {
      printProblem(`Cannot write ${page}: the run has no results`);
    }
    if (!wanted || run.scenarios.length === 0) return exitCode;
    const interrupted = exitCode === EXIT_CODES.interrupted;
    const failed = exitCode !== EXIT_CODES.passed && !interrupted;
    const report = makeReport({ ...run, command, interrupted, failed });
    const codes = [exitCode];
    if (keep) {
      const code = await attempt(() => announce(keepReport(report), options.report));
      // A read-only folder must not fail a run that never asked for a report.
      if (options.report) codes.push(code);
    }
    // Half a run is no baseline, and cannot be judged against one.
    if (interrupted) {
      await writePages(options, report);
      return exitCode;
    }
    if (reportFile !== undefined) codes.push(await attempt(() => writeReport(reportFile, report)));
    let comparison: Comparison | undefined;
    if (baseline) {
      codes.push(
        await attempt(async () => {
          comparison = await judgeAgainst(baseline, report, options);
          return EXIT_CODES[comparison.regressions > 0 ? "check" : "passed"];
        }),
      );
    }
    return Math.max(...codes, await writePages(options, report, comparison));
  }
  return { wanted, finish };
}

/** Refuses, ahead of the work, a path that its result could not be written to. */
export function checkOutputPath(path: string): void {
  const folder = /^.*[\\/]/s.exec(path)?.[0] ?? ".";
  if (path === "" || isFolder(path)) throw new UsageError(`Cannot write ${path}: it is a folder`);
  if (!isFolder(folder)) throw new UsageError(`Cannot write ${path}: there is no folder ${folder}`);
}

/** Refuses, ahead of the work, what `writePages` could not or should not write. */
export function checkPagePaths(options: PageOptions): void {
  for (const path of [options.html, options.markdown]) {
    if (path !== undefined) checkOutputPath(path);
  }
  checkPages(options);
}

/** Writes the pages that were asked for, and returns the exit code. */
export async function writePages(
  { html, markdown }: PageOptions,
  run?: Report,
  comparison?: Comparison,
): Promise<number> {
  return Math.max(
    html === undefined ? 0 : await attempt(() => writeHtml(html, run, comparison)),
    markdown === undefined ? 0 : await attempt(() => writeMarkdown(markdown, run, comparison)),
  );
}

function announce(path: string, asked: boolean | undefined): void {
  if (asked) console.error(`Report: ${path}`);
}

export function printProblem(error: unknown): void {
  console.error(plain(messageOf(error), { keepLines: true }));
}

/** One step's exit code. Its failure is printed, and spares the other steps. */
export async function attempt(step: () => void | Promise<number | void>): Promise<number> {
  try {
    return await step() ?? EXIT_CODES.passed;
  } catch (error) {
    printProblem(error);
    return EXIT_CODES.input;
  }
}

async function judgeAgainst(
  baseline: Report,
  report: Report,
  { tolerance, mixClocks, json }: ReportingOptions & { json?: boolean },
): Promise<Comparison> {
  const { compareReports } = await import("../runner/reports/compare.ts");
  const { formatComparison } = await import("./print/comparison_report.ts");
  const comparison = compareReports(baseline, report, { ...tolerance, mixClocks });
  // Under --json, stdout holds the command's own document alone.
  console[json ? "error" : "log"](`\n${formatComparison(comparison)}`);
  return comparison;
}
