import type { JSX } from "preact";
import { MeasurementTable } from "../../components/MeasurementTable.tsx";
import { SnapshotDifference } from "../../components/SnapshotDifference.tsx";
import type { Context, PageProps } from "../../components/context.ts";
import { timeOfDay } from "../../components/time_of_day.ts";
import Replay from "../../islands/Replay.tsx";
import type { Report } from "../../runner/reports/report.ts";
import type { ScenarioResult } from "../../runner/run_scenario.ts";
import { RunsPage, Verdict } from "./(_components)/RunsPage.tsx";

export const handler = {
  async GET({ state, params }: Context): Promise<{ data: Report | null; status: number }> {
    const report = await state.runs.get(params.id);
    return { data: report ?? null, status: report ? 200 : 404 };
  },
};

function Scenario(
  { result, recording }: { result: ScenarioResult; recording: string },
): JSX.Element {
  const { name, outcome, seed, measurements, warnings, error, failure } = result;
  // A snapshot's message repeats the two grids, which are shown below.
  const message = failure?.snapshot ? error?.message.split("\n")[0] : error?.message;
  return (
    <section class="panel">
      <header>
        <h2 class="name">{name}</h2>
        <span class="dim">{`seed ${seed}`}</span>
        <Verdict word={outcome} />
      </header>
      {measurements.length > 0 && <MeasurementTable measurements={measurements} />}
      {warnings.map((warning, index) => <p key={index} class="detail dim">{warning}</p>)}
      {error && <p class="detail figure">{[message, ...error.at].join("\n")}</p>}
      {failure && (
        <p class="detail">
          To run it again: <code>{failure.reproduce}</code>
        </p>
      )}
      {failure?.snapshot && <SnapshotDifference {...failure.snapshot} />}
      {failure?.screen && !failure.snapshot && (
        <figure class="difference">
          <pre tabIndex={0}>{[failure.screen.trimEnd(), ...failure.messages].join("\n")}</pre>
        </figure>
      )}
      {failure?.recording && <Replay address={recording} />}
    </section>
  );
}

export default function Run({ data: run, state }: PageProps<Report | null>): JSX.Element {
  if (!run) {
    return (
      <RunsPage state={state} title="No such run">
        <p>
          It may have been deleted, or be damaged. <a href="/runs">See the runs that are kept.</a>
        </p>
      </RunsPage>
    );
  }
  const { id, command, createdAt, device, clock, commit, versions, interrupted } = run;
  const facts = [
    device && `${device}, ${clock} clock`,
    commit && `commit ${commit.slice(0, 8)}`,
    `gridbench ${versions.gridbench}`,
    `Deno ${versions.deno}`,
    interrupted && "interrupted",
  ];
  const failedFirst = [...run.scenarios.entries()]
    .sort(([, a], [, b]) => +(a.outcome === "passed") - +(b.outcome === "passed"));
  return (
    <RunsPage state={state} title={`${command}, ${timeOfDay(createdAt)} UTC`}>
      <p class="dim">{facts.filter(Boolean).join(" · ")}</p>
      {failedFirst.map(([scenario, result]) => (
        <Scenario
          key={scenario}
          result={result}
          recording={`/api/recording?${new URLSearchParams({ run: id, scenario: `${scenario}` })}`}
        />
      ))}
    </RunsPage>
  );
}
