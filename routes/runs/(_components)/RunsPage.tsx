import type { ComponentChildren, JSX } from "preact";
import type { State } from "../../../components/context.ts";
import { timeOfDay } from "../../../components/time_of_day.ts";
import RunsBar from "../../../islands/RunsBar.tsx";
import type { Report } from "../../../runner/reports/report.ts";

interface Props {
  readonly state: State;
  readonly title: string;
  readonly children: ComponentChildren;
}

/** The frame of every page of saved runs. */
export function RunsPage({ state, title, children }: Props): JSX.Element {
  return (
    <>
      <RunsBar initial={{ ...state.hub.state(), grid: null, pins: [], channels: [] }} />
      <main class="runs">
        <h1>{title}</h1>
        {children}
      </main>
    </>
  );
}

export function RunLink({ run }: { run: Pick<Report, "id" | "createdAt"> }): JSX.Element {
  return (
    <a class="figure" href={`/runs/${encodeURIComponent(run.id)}`}>{timeOfDay(run.createdAt)}</a>
  );
}
