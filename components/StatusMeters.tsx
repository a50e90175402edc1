import type { JSX } from "preact";
import type { GameView } from "./live/state.ts";

/** Health, hunger and whatever else the rules report. */
export function StatusMeters({ status }: Pick<GameView, "status">): JSX.Element {
  return (
    <dl class="meters">
      {status.map(({ label, value, max, text }) => (
        <div key={label} class={max ? "meter" : ""}>
          <dt>{label}</dt>
          <dd>
            <span class="figure">{max ? `${value}/${max}` : value}</span>
            {text && <span class="dim">{` ${text}`}</span>}
            {!!max && (
              <span class={value <= max / 4 ? "gauge low" : "gauge"}>
                <span style={{ width: `${Math.max(0, Math.min(100, value / max * 100))}%` }} />
              </span>
            )}
          </dd>
        </div>
      ))}
    </dl>
  );
}
