import type { ComponentChildren, JSX } from "preact";
import type { Report } from "../../runner/reports/report.ts";
import type { ScenarioResult } from "../../runner/run_scenario.ts";
import { MeasurementTable } from "../MeasurementTable.tsx";
import { SnapshotDifference } from "../SnapshotDifference.tsx";
import {
  conditionsOf,
  FAILED_ELSEWHERE,
  failedSeedsOf,
  inReadingOrder,
  outcomeOf,
  overallOutcome,
  seedOf,
  tallyOf,
} from "./facts.ts";
import { FirmwareStory, ScenarioPictures } from "./ScenarioPictures.tsx";
import { SideBySide } from "./SideBySide.tsx";
import { Verdict } from "./Verdict.tsx";

function Scenario(
  { run, result, children }: { run: Report; result: ScenarioResult; children: ComponentChildren },
): JSX.Element {
  const { name, measurements, warnings, error, failure, seeds } = result;
  // A snapshot's message repeats the two grids, which are shown below.
  const message = failure?.snapshot ? error?.message.split("\n")[0] : error?.message;
  return (
    <section class="panel">
      <header>
        <h2 class="name">{name}</h2>
        <span class="dim">{seedOf(run, result)}</span>
        <Verdict word={outcomeOf(run, result)} />
      </header>
      {measurements.length > 0 && (
        <MeasurementTable measurements={measurements} command={run.command} />
      )}
      <ScenarioPictures result={result} />
      {warnings.map((warning, index) => <p key={index} class="detail dim">{warning}</p>)}
      {seeds?.failures && <p class="detail figure">{failedSeedsOf(seeds.failures)}</p>}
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
      {failure?.firmware?.map((one, index) => (
        <FirmwareStory key={index} firmware={one} error={message} />
      ))}
      {children}
    </section>
  );
}

interface Props {
  readonly run: Report;
  /** What to show for the recording of the scenario with this index. */
  readonly replay: (scenario: number, recording: string) => ComponentChildren;
}

/** A report, as both the dashboard and `--html` show it. */
export function RunView({ run, replay }: Props): JSX.Element {
  return (
    <>
      <p class="conditions">
        <Verdict word={overallOutcome(run)} />
        {run.scenarios.length > 1 && <span>{tallyOf(run)}</span>}
        <span class="dim">{conditionsOf(run)}</span>
      </p>
      {run.failedElsewhere && <p class="panel problem">{FAILED_ELSEWHERE}</p>}
      <SideBySide scenarios={run.scenarios} />
      {inReadingOrder(run).map(([index, result]) => (
        <Scenario key={index} run={run} result={result}>
          {result.failure?.recording && replay(index, result.failure.recording)}
        </Scenario>
      ))}
    </>
  );
}
