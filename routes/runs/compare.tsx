import type { JSX } from "preact";
import { figure, percent } from "../../base/format.ts";
import type { Context, PageProps } from "../../components/context.ts";
import type { Comparison, ScenarioChange } from "../../runner/reports/compare.ts";
import { RunLink, RunsPage, Verdict } from "./(_components)/RunsPage.tsx";

type Data = Comparison | { problem: string; clocksDiffer: boolean };

export const handler = {
  async GET(
    { state: { runs }, url: { searchParams } }: Context,
  ): Promise<{ data: Data; status?: number }> {
    const [before, after] = await Promise.all(
      ["before", "after"].map((side) => runs.get(searchParams.get(side) ?? "")),
    );
    if (!before || !after) {
      return {
        data: { problem: "Cannot find both of those runs.", clocksDiffer: false },
        status: 404,
      };
    }
    try {
      return { data: runs.compare(before, after, searchParams.has("mix-clocks")) };
    } catch (error) {
      const [problem, wayOut = ""] = (error as Error).message.split("\n");
      return { data: { problem, clocksDiffer: wayOut.includes("--mix-clocks") } };
    }
  },
};

function ScenarioChanges({ scenario }: { scenario: ScenarioChange }): JSX.Element {
  const { name, before = "absent", after = "absent", verdict, measurements } = scenario;
  return (
    <section class="panel">
      <header>
        <h2 class="name">{name}</h2>
        <span class="dim">{`${before} → ${after}`}</span>
        <Verdict word={verdict} />
      </header>
      {measurements.length > 0 && (
        <div class="scrolls" role="group" aria-label="Changes" tabIndex={0}>
          <table>
            <thead>
              <tr>
                <th>Measurement</th>
                {["Before", "After", "Change"].map((title) => (
                  <th key={title} class="number">{title}</th>
                ))}
                <th>Better</th>
                <th>Verdict</th>
              </tr>
            </thead>
            <tbody>
              {measurements.map((
                { name, unit, before, after, change = NaN, better, verdict },
                index,
              ) => (
                <tr key={index}>
                  <td>{name}</td>
                  {[before, after].map((value, side) => (
                    <td key={side} class="figure number">
                      {value === undefined ? "" : `${figure(value)} ${unit}`}
                    </td>
                  ))}
                  <td class="figure number">
                    {Number.isFinite(change) && `${change > 0 ? "+" : ""}${percent(change)}`}
                  </td>
                  <td class="dim">{better}</td>
                  <td>
                    <Verdict word={verdict} />
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </section>
  );
}

export default function Compared({ data, state, url }: PageProps<Data>): JSX.Element {
  return (
    <RunsPage state={state} title="Two runs compared">
      {"problem" in data
        ? (
          <p class="panel problem">
            {data.problem}{" "}
            {data.clocksDiffer && <a href={`${url.search}&mix-clocks`}>Compare them anyway</a>}
          </p>
        )
        : (
          <>
            <p>
              <RunLink run={data.before} /> → <RunLink run={data.after} />
              {`: ${data.regressions} regressed. ${data.notes.join(" ")}`}
            </p>
            {data.scenarios.map((scenario, index) => (
              <ScenarioChanges key={index} scenario={scenario} />
            ))}
          </>
        )}
    </RunsPage>
  );
}
