import type { JSX } from "preact";
import { percent, withPrefix } from "../../base/format.ts";
import type { Connected } from "../browser/connection.ts";
import { type FirmwarePinView, pinLabel } from "../live/firmware_state.ts";
import type { Rhythm } from "../live/state.ts";

function Signal({ pin, high, rhythm }: FirmwarePinView & { rhythm?: Rhythm }): JSX.Element {
  const steady = rhythm?.kind === "steady" ? rhythm : undefined;
  const irregular = rhythm?.kind === "irregular";
  return (
    <tr data-pin={pinLabel(pin)}>
      <td class="figure">
        <b>{pinLabel(pin)}</b>
      </td>
      <td class="figure number">
        {steady
          ? withPrefix(steady.frequency, "Hz")
          : <span class="dim">{irregular ? "irregular" : high ? "high" : "low"}</span>}
      </td>
      <td class="figure number">{steady && percent(steady.duty)}</td>
      <td>
        {!irregular && (
          <div class="duty" aria-hidden="true">
            <span style={{ width: `${100 * (steady?.duty ?? +high)}%` }} />
          </div>
        )}
      </td>
    </tr>
  );
}

/** Each pin that the firmware drives or that is moving, with its frequency and duty. */
export function Signals({ live }: Connected): JSX.Element {
  const rhythms = new Map(live.state.pins.value.map(({ pin, rhythm }) => [pin, rhythm]));
  const pins =
    live.state.firmware.value?.pins.filter(({ pin, driven }) =>
      driven || (rhythms.get(pin)?.kind ?? "still") !== "still"
    ) ?? [];
  return (
    <section class="panel signals" aria-labelledby="signals">
      <header>
        <h2 id="signals">Signals</h2>
        {live.state.run.value.phase !== "running" && <span class="dim">when the run ended</span>}
      </header>
      {pins.length === 0 ? <p class="empty">The firmware drives no pin.</p> : (
        <table>
          <thead>
            <tr>
              <th>Pin</th>
              <th class="number">Frequency</th>
              <th class="number">Duty</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {pins.map((one) => <Signal key={one.pin} {...one} rhythm={rhythms.get(one.pin)} />)}
          </tbody>
        </table>
      )}
    </section>
  );
}
