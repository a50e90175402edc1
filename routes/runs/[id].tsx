import type { JSX } from "preact";
import type { Context, PageProps } from "../../components/context.ts";
import { titleOf } from "../../components/reports/facts.ts";
import { RunView } from "../../components/reports/RunView.tsx";
import Replay from "../../islands/Replay.tsx";
import type { Report } from "../../runner/reports/report.ts";
import { RunsPage } from "./(_components)/RunsPage.tsx";

export const handler = {
  async GET({ state, params }: Context): Promise<{ data: Report | null; status: number }> {
    const report = await state.runs.get(params.id);
    return { data: report ?? null, status: report ? 200 : 404 };
  },
};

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
  const replay = (scenario: number) => (
    <Replay
      address={`/api/recording?${new URLSearchParams({ run: run.id, scenario: `${scenario}` })}`}
    />
  );
  return (
    <RunsPage state={state} title={titleOf(run)}>
      <RunView run={run} replay={replay} />
    </RunsPage>
  );
}
