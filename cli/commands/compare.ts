import { Command } from "@commander-js/extra-typings";
import { EXIT_CODES } from "../../base/errors.ts";
import { compareReports } from "../../runner/reports/compare.ts";
import { toExactJson } from "../../runner/reports/exact_json.ts";
import { locateReport, readReport } from "../../runner/reports/store.ts";
import { examples, jsonOption } from "../options.ts";
import { formatComparison } from "../print/comparison_report.ts";
import { htmlOption, markdownOption } from "../report_pages.ts";
import { checkPagePaths, mixClocksOption, toleranceOption, writePages } from "../reporting.ts";

export const command = new Command("compare")
  .description("show what changed between two reports, and exit 1 on a regression")
  .argument("<before>", 'a report\'s file or id, "previous" or "latest"')
  .argument("<after>", "the same, for the later run")
  .addOption(toleranceOption).addOption(mixClocksOption).addOption(jsonOption)
  .addOption(htmlOption).addOption(markdownOption)
  .addHelpText(
    "after",
    examples(
      "compare previous latest",
      "compare baseline.json latest --html changes.html",
      'compare baseline.json latest --tolerance 2% --tolerance "latency p99=25%"',
    ),
  )
  .action(async (before, after, { tolerance, mixClocks, json, ...pages }) => {
    checkPagePaths(pages);
    const comparison = compareReports(
      await readReport(locateReport(before)),
      await readReport(locateReport(after)),
      { ...tolerance, mixClocks },
    );
    console.log(json ? toExactJson(comparison) : formatComparison(comparison));
    Deno.exitCode = Math.max(
      EXIT_CODES[comparison.regressions > 0 ? "check" : "passed"],
      await writePages(pages, undefined, comparison),
    );
  });
