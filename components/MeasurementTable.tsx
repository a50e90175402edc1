import type { JSX } from "preact";
import type { Measurement } from "../runner/measurement.ts";
import { measurementCells, verdictOf } from "./reports/facts.ts";
import { Verdict } from "./reports/Verdict.tsx";

interface Props {
  readonly measurements: readonly (Measurement & { scenario?: string })[];
  /** The command that took them, which tells its shares from plain numbers. */
  readonly command?: string;
}

/** Figures in their units. One without limits gets no verdict, and an empty column is left out. */
export function MeasurementTable({ measurements, command }: Props): JSX.Element {
  const judged = measurements.some(verdictOf), timed = measurements.some(({ clock }) => clock);
  return (
    <div class="scrolls" role="group" aria-label="Figures" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {judged && <th>Verdict</th>}
            <th>Measurement</th>
            <th class="number">Value</th>
            {judged && <th>Limits</th>}
            {timed && <th>Clock</th>}
          </tr>
        </thead>
        <tbody>
          {measurements.map((one, index) => {
            const verdict = verdictOf(one), [value, limits] = measurementCells(one, command);
            return (
              <tr key={index}>
                {judged && <td>{verdict && <Verdict word={verdict} />}</td>}
                <td title={one.scenario}>{one.name}</td>
                <td class="figure number">{value}</td>
                {judged && <td class="figure dim">{limits}</td>}
                {timed && <td class="dim">{one.clock}</td>}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
