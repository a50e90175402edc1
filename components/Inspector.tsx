import type { JSX } from "preact";
import type { Inspection } from "./live/state.ts";

interface Props {
  readonly inspection: Inspection;
  readonly onClose: () => void;
}

export function Inspector({ inspection: { x, y, tile, entities }, onClose }: Props): JSX.Element {
  return (
    <section class="inspector" aria-label="Inspector" tabIndex={0}>
      <header>
        <h3>{`(${x}, ${y}) ${tile ?? "outside"}`}</h3>
        <button type="button" onClick={onClose}>Close</button>
      </header>
      {entities.length === 0 && <p class="dim">Nothing is here.</p>}
      {entities.map(({ name, components }, index) => (
        <div key={index}>
          <h4>{name}</h4>
          <dl>
            {components.map(({ name, fields }) => (
              <div key={name}>
                <dt>{name}</dt>
                <dd class="figure">{fields.map((field) => field.join(" ")).join(", ")}</dd>
              </div>
            ))}
          </dl>
        </div>
      ))}
    </section>
  );
}
