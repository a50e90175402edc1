// A report's page as one file, which has no script and loads nothing.
import { renderToString } from "preact-render-to-string";
import { ComparisonView } from "../components/reports/ComparisonView.tsx";
import { regressionsOf, titleOf } from "../components/reports/facts.ts";
import { RunView } from "../components/reports/RunView.tsx";
import type { Comparison } from "../runner/reports/compare.ts";
import { RECORDINGS_FOLDER } from "../runner/reports/folders.ts";
import type { Report } from "../runner/reports/report.ts";

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

function styles(): string {
  return ["base", "charts", "runs"]
    .map((name) => Deno.readTextFileSync(new URL(`../static/${name}.css`, import.meta.url)))
    .join("").replace(/^@import .*$/gm, "");
}

/** The HTML of a run, of a comparison, or of a run and then its comparison with a baseline. */
export function reportToHtml(run: Report | undefined, comparison: Comparison | undefined): string {
  const title = run ? titleOf(run) : "Two runs compared";
  const replay = (_: number, recording: string) => (
    <p class="detail">
      Its recording: <code>{`${RECORDINGS_FOLDER}/${recording}`}</code>
    </p>
  );
  const page = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="content-security-policy" content={POLICY} />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="dark light" />
        <title>{`${title} · gridbench`}</title>
        <link rel="icon" href="data:," />
        <style />
      </head>
      <body>
        <main class="runs">
          <h1>{title}</h1>
          {run && comparison && comparison.regressions > 0 && (
            <p class="panel problem">
              <a href="#baseline">{`${regressionsOf(comparison)} against the baseline`}</a>
            </p>
          )}
          {run && <RunView run={run} replay={replay} />}
          {run && comparison && <h1 id="baseline">Against the baseline</h1>}
          {comparison && <ComparisonView comparison={comparison} name={titleOf} />}
        </main>
      </body>
    </html>
  );
  // The styles go in afterwards, since rendering would escape their ">" and "&".
  const html = renderToString(page).replace("<style>", () => `<style>${styles()}`);
  return `<!DOCTYPE html>${html}\n`;
}
