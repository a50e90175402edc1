import type { JSX } from "preact";
import { TrendChart } from "../../components/TrendChart.tsx";
import type { Context, PageProps } from "../../components/context.ts";
import { overallOutcome, sourceOf, tallyOf } from "../../components/reports/facts.ts";
import { Verdict } from "../../components/reports/Verdict.tsx";
import { trendsOf } from "../../components/trends.ts";
import type { Report } from "../../runner/reports/report.ts";
import { RunLink, RunsPage } from "./(_components)/RunsPage.tsx";

const SHOWN_TRENDS = 120;
/** A phone has no room for these columns beside the outcome. */
const WIDE_ONLY = ["Scenarios", "Device", "Commit"];

interface Data {
  readonly reports: Report[];
  readonly unreadable: string[];
}

export const handler = {
  async GET({ state }: Context): Promise<{ data: Data }> {
    return { data: await state.runs.list() };
  },
};

function RunRow({ run, picked }: { run: Report; picked: "before" | "after" | false }): JSX.Element {
  const { id, command, scenarios, commit } = run;
  return (
    <tr>
      <td>
        <RunLink run={run} />
      </td>
      <td>{command}</td>
      <td class="wide-only">
        {scenarios.length === 1 ? scenarios[0].name : tallyOf(run)}
      </td>
      <td class="dim wide-only">{sourceOf(run)}</td>
      <td class="figure dim wide-only">{commit?.slice(0, 8)}</td>
      <td>
        <Verdict word={overallOutcome(run)} />
      </td>
      {["before", "after"].map((side) => (
        <td key={side}>
          <input
            type="radio"
            name={side}
            value={id}
            checked={picked === side}
            aria-label={`${side}: ${id}`}
            required
          />
        </td>
      ))}
    </tr>
  );
}

export default function RunList(
  { data: { reports, unreadable }, state }: PageProps<Data>,
): JSX.Element {
  const trends = trendsOf(reports).slice(0, SHOWN_TRENDS);
  const previous = reports.slice(1).find(({ command }) => command === reports[0].command);
  return (
    <RunsPage state={state} title="Runs">
      {unreadable.map((why) => <p key={why} class="panel problem">{why}</p>)}
      {reports.length === 0
        ? (
          <p class="panel empty">
            No report is kept in this folder yet. Each gridbench run and gridbench test keeps one.
          </p>
        )
        : (
          <form class="panel" action="/runs/compare">
            <header>
              <h2>Saved reports</h2>
              <button type="submit" disabled={reports.length < 2}>Compare</button>
            </header>
            <div class="scrolls run-list">
              <table>
                <thead>
                  <tr>
                    {[
                      "Time (UTC)",
                      "Command",
                      "Scenarios",
                      "Device",
                      "Commit",
                      "Outcome",
                      "Before",
                      "After",
                    ].map((title) => (
                      <th key={title} class={WIDE_ONLY.includes(title) ? "wide-only" : ""}>
                        {title}
                      </th>
                    ))}
                  </tr>
                </thead>
                <tbody>
                  {reports.map((run, index) => (
                    <RunRow
                      key={run.id}
                      run={run}
                      picked={index === 0 ? "after" : run === previous && "before"}
                    />
                  ))}
                </tbody>
              </table>
            </div>
          </form>
        )}
      {trends.length > 0 && (
        <section class="panel">
          <header>
            <h2>Trends</h2>
          </header>
          <ul class="trends">
            {trends.map((trend, index) => <TrendChart key={index} trend={trend} />)}
          </ul>
        </section>
      )}
    </RunsPage>
  );
}
