import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { GamePanel } from "../components/GamePanel.tsx";
import { LinkPanel } from "../components/LinkPanel.tsx";
import { LogicStrip } from "../components/LogicStrip.tsx";
import { MeasurementTable } from "../components/MeasurementTable.tsx";
import { Notices } from "../components/Notices.tsx";
import { TopBar } from "../components/TopBar.tsx";
import { type Connected, useConnection } from "../components/browser/connection.ts";
import { ChannelCards } from "../components/channels/ChannelCards.tsx";
import type { Font } from "../components/context.ts";
import type { LiveState } from "../components/live/state.ts";

export interface LiveProps {
  readonly initial: LiveState;
  readonly font: Font | null;
}

function Measurements({ live }: Connected): JSX.Element {
  const measurements = live.state.measurements.value;
  return (
    <section class="panel measurements" aria-labelledby="measurements">
      <header>
        <h2 id="measurements">Measurements</h2>
      </header>
      {measurements.length > 0
        ? <MeasurementTable measurements={measurements} />
        : <p class="empty">Each bench.measure() shows here, with its limits and its verdict.</p>}
    </section>
  );
}

export default function Live({ initial, font }: LiveProps): JSX.Element {
  const live = useConnection(initial);
  const hasGrid = useComputed(() => live.state.grid.value !== null).value;
  const figures = (
    <>
      <LinkPanel live={live} />
      <Measurements live={live} />
    </>
  );
  return (
    <>
      <TopBar live={live} page="live" />
      <main class="live">
        <div class="column">
          <GamePanel live={live} font={font} />
          <LogicStrip live={live} />
          {!hasGrid && figures}
        </div>
        <div class="column">
          <ChannelCards live={live} />
          {hasGrid && figures}
        </div>
        <Notices live={live} />
      </main>
    </>
  );
}
