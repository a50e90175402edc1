// `--html` and `--markdown`: a run or a comparison, written for people.
import { resolve } from "node:path";
import { Option } from "@commander-js/extra-typings";
import { fileProblem, UsageError } from "../base/errors.ts";
import { writeAtomically } from "../runner/files/write_atomically.ts";
import type { Comparison } from "../runner/reports/compare.ts";
import type { Report } from "../runner/reports/report.ts";

export const htmlOption = new Option("--html <file>", "write a page that works offline");
export const markdownOption = new Option("--markdown <file>", "write a summary for a CI job");

/** The files that were asked for. */
export type PageOptions = { html?: string; markdown?: string };

/** GitHub gives the commands of one step one file, which each is to add to. */
function isJobSummary(path: string): boolean {
  return path === Deno.env.get("GITHUB_STEP_SUMMARY");
}

function holdsData(path: string): boolean {
  try {
    const { isFile, size } = Deno.statSync(path);
    return isFile && size > 0;
  } catch {
    return false;
  }
}

/** Refuses to replace another kind of file, as `test --html a_test.ts` would. */
export function checkPages(
  { html, markdown, reportFile }: PageOptions & { reportFile?: string },
): void {
  const paths = [html, markdown, reportFile].flatMap((path) => path ? resolve(path) : []);
  const twice = paths.find((path, at) => paths.indexOf(path) < at);
  if (twice) {
    throw new UsageError(`Cannot write two results to ${twice}\nGive each a file of its own.`);
  }
  const refuse = (path: string, flag: string, ending: string) =>
    new UsageError(
      `Cannot replace ${path}: its name does not end in ${ending}\n` +
        `Give ${flag} the file to write, such as report${ending}.`,
    );
  if (html && !/\.html?$/i.test(html) && holdsData(html)) throw refuse(html, "--html", ".html");
  if (markdown && !/\.md$/i.test(markdown) && !isJobSummary(markdown) && holdsData(markdown)) {
    throw refuse(markdown, "--markdown", ".md");
  }
}

/** Writes one file that needs nothing else. */
export async function writeHtml(
  path: string,
  run?: Report,
  comparison?: Comparison,
): Promise<void> {
  const { reportToHtml } = await import("../web/report_file.tsx");
  writeAtomically(path, reportToHtml(run, comparison));
}

/** Replaces the file, but adds to GitHub's job summary. A regression comes first. */
export async function writeMarkdown(
  path: string,
  run?: Report,
  comparison?: Comparison,
): Promise<void> {
  const { comparisonToMarkdown, reportToMarkdown } = await import(
    "../components/reports/markdown.ts"
  );
  const parts = [run && reportToMarkdown(run), comparison && comparisonToMarkdown(comparison)];
  if (comparison?.regressions) parts.reverse();
  const text = `${parts.filter(Boolean).join("\n\n")}\n`;
  if (!isJobSummary(path)) return writeAtomically(path, text);
  try {
    Deno.writeTextFileSync(path, `\n${text}`, { append: true });
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${fileProblem(error)}`);
  }
}
