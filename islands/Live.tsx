import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { GamePanel } from "../components/GamePanel.tsx";
import { LinkPanel } from "../components/LinkPanel.tsx";
import { LogicStrip } from "../components/LogicStrip.tsx";
import { MeasurementTable } from "../components/MeasurementTable.tsx";
import { Notices } from "../components/Notices.tsx";
import { RunPanel } from "../components/RunPanel.tsx";
import { TopBar } from "../components/TopBar.tsx";
import { type Connected, useConnection } from "../components/browser/connection.ts";
import { ChannelCards } from "../components/channels/ChannelCards.tsx";
import type { Font } from "../components/context.ts";
import { Displays } from "../components/firmware/Displays.tsx";
import { Inputs } from "../components/firmware/Inputs.tsx";
import { Mishaps } from "../components/firmware/Mishaps.tsx";
import { SerialConsole } from "../components/firmware/SerialConsole.tsx";
import { Signals } from "../components/firmware/Signals.tsx";
import type { LiveState } from "../components/live/state.ts";

export interface LiveProps {
  readonly initial: LiveState;
  readonly font: Font | null;
}

function Measurements({ live }: Connected): JSX.Element | null {
  const measurements = live.state.measurements.value;
  if (measurements.length === 0) return null;
  return (
    <section class="panel measurements" aria-labelledby="measurements">
      <header>
        <h2 id="measurements">Measurements</h2>
      </header>
      <MeasurementTable measurements={measurements} />
    </section>
  );
}

/** Only what the run has gets a panel, and a column that is empty gives its room to the other. */
export default function Live({ initial, font }: LiveProps): JSX.Element {
  const live = useConnection(initial), { state } = live;
  const hasGrid = useComputed(() => state.grid.value !== null).value;
  const hasFirmware = useComputed(() => state.firmware.value !== null).value;
  const hasChannels = useComputed(() => state.channels.value.length > 0).value;
  const hasLink =
    useComputed(() => state.link.value !== null || state.run.value.tasks.includes("link")).value;
  const hasMeasurements = useComputed(() => state.measurements.value.length > 0).value;
  const isEmpty = !(hasGrid || hasFirmware || hasChannels || hasLink || hasMeasurements);
  const link = hasLink && <LinkPanel live={live} />;
  return (
    <>
      <TopBar live={live} page="live" />
      <main class="live">
        {!hasGrid && <RunPanel live={live} />}
        <div class="column">
          {hasGrid && <GamePanel live={live} font={font} />}
          {hasGrid && hasFirmware && <Mishaps live={live} />}
          {hasFirmware && <SerialConsole live={live} />}
          {(hasFirmware || hasChannels) && <LogicStrip live={live} />}
          {!hasGrid && link}
          {!hasGrid && <Measurements live={live} />}
          {isEmpty && (
            <p class="empty">
              A game, a board's channels, a firmware or a link shows here when the run has one.
            </p>
          )}
        </div>
        <div class="column">
          {hasFirmware && <Displays live={live} />}
          {hasFirmware && <Inputs live={live} />}
          {hasFirmware && <Signals live={live} />}
          {hasChannels && <ChannelCards live={live} />}
          {hasGrid && link}
          {hasGrid && <Measurements live={live} />}
        </div>
        <Notices live={live} />
      </main>
    </>
  );
}
