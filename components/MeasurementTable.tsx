import type { JSX } from "preact";
import { figure, formatLimits } from "../base/format.ts";
import type { Measurement } from "../runner/measurement.ts";

export function MeasurementTable(
  { measurements }: { measurements: readonly (Measurement & { scenario?: string })[] },
): JSX.Element {
  return (
    <div class="scrolls" role="group" aria-label="Figures" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th>Verdict</th>
            <th>Measurement</th>
            <th class="number">Value</th>
            <th>Limits</th>
            <th>Clock</th>
          </tr>
        </thead>
        <tbody>
          {measurements.map((one, index) => (
            <tr key={index}>
              <td>
                <span class={`badge ${one.passed ? "good" : "bad"}`}>
                  {one.passed ? "pass" : "fail"}
                </span>
              </td>
              <td title={one.scenario}>{one.name}</td>
              {/* JSON has no NaN, so a live one arrives as null. */}
              <td class="figure number">{`${figure(one.value ?? NaN)} ${one.unit}`}</td>
              <td class="figure dim">{formatLimits(one)}</td>
              <td class="dim">{one.clock}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
