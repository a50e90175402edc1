import type { JSX } from "preact";
import type { Connected } from "../browser/connection.ts";
import type { DisplayView } from "../live/firmware_state.ts";

function litPath(rows: readonly string[]): string {
  return rows.flatMap((row, y) =>
    [...row.matchAll(/#+/g)].map(({ index, 0: run }) => `M${index} ${y}h${run.length}v1H${index}z`)
  ).join("");
}

function Display({ place, on, scrolling, rows }: DisplayView): JSX.Element {
  const note = !on ? " · off" : scrolling ? " · its scrolling is not shown" : "";
  return (
    <section class="panel display" aria-label={`Display at ${place}`}>
      <header>
        <h2>Display</h2>
        <span class="dim">{`SSD1306 at ${place}${note}`}</span>
      </header>
      <div>
        <svg
          role="img"
          aria-label="The display's pixels"
          viewBox={`0 0 ${rows[0].length} ${rows.length}`}
        >
          <path d={litPath(rows)} />
        </svg>
      </div>
    </section>
  );
}

/** The picture of each SSD1306 that is connected. */
export function Displays({ live }: Connected): JSX.Element {
  return <>{live.state.displays.value.map((one) => <Display key={one.place} {...one} />)}</>;
}
