import type { ComponentChildren, JSX } from "preact";
import type { Comparison, ScenarioChange } from "../../runner/reports/compare.ts";
import { changeCells, conditionsOf, regressionsOf } from "./facts.ts";
import { Verdict } from "./Verdict.tsx";

function ScenarioChanges(
  { scenario, command }: { scenario: ScenarioChange; command: string },
): JSX.Element {
  const { name, before = "absent", after = "absent", verdict, measurements } = scenario;
  return (
    <section class="panel">
      <header>
        <h2 class="name">{name}</h2>
        <span class="dim">{`${before} → ${after}`}</span>
        {verdict !== "same" && <Verdict word={verdict} />}
      </header>
      {measurements.length > 0 && (
        <div class="scrolls" role="group" aria-label="Changes" tabIndex={0}>
          <table>
            <thead>
              <tr>
                <th>Verdict</th>
                <th>Measurement</th>
                {["Before", "After", "Change"].map((title) => (
                  <th key={title} class="number">{title}</th>
                ))}
                <th class="wide-only">Better</th>
              </tr>
            </thead>
            <tbody>
              {measurements.map((one, index) => (
                <tr key={index}>
                  <td>
                    <Verdict word={one.verdict} />
                    {one.brokeLimits && " outside its limits"}
                  </td>
                  <td>{one.name}</td>
                  {changeCells(one, command).map((text, at) => (
                    <td key={at} class="figure number">{text}</td>
                  ))}
                  <td class="dim wide-only">{one.better}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </section>
  );
}

interface Props {
  readonly comparison: Comparison;
  /** Names one of the two runs, or links to it. */
  readonly name: (run: Comparison["before"]) => ComponentChildren;
}

/** Two runs compared, as both the dashboard and `--html` show them. */
export function ComparisonView({ comparison, name }: Props): JSX.Element {
  const { before, after, scenarios, notes, regressions } = comparison;
  return (
    <>
      <p class="conditions">
        <span class={regressions > 0 ? "badge bad" : "badge good"}>
          {regressionsOf(comparison)}
        </span>
        {notes.join(" ")}
      </p>
      {Object.entries({ Before: before, After: after }).map(([side, run]) => (
        <p key={side} class="conditions">
          <b>{side}</b>
          {name(run)}
          <span class="dim">{conditionsOf(run)}</span>
        </p>
      ))}
      {scenarios.map((scenario, index) => (
        <ScenarioChanges key={index} scenario={scenario} command={after.command} />
      ))}
    </>
  );
}
