import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { withPrefix } from "../base/format.ts";
import type { Connected } from "./browser/connection.ts";
import { lanePath, snapped, STRIP_UNITS, toUnits, triggeredStart } from "./lane_geometry.ts";
import { pinLabel } from "./live/firmware_state.ts";
import type { Lane } from "./live/state.ts";

const DIVISIONS = 10;
/** From 200 ns to 1 s a division, in a scope's steps. */
const SPANS = [-6, -5, -4, -3, -2, -1, 0].flatMap((power) =>
  [2, 5, 10].map((step) => step * 10 ** power)
);
const FIRST_SPAN = SPANS.findIndex((span) => span > 0.04);
const LANE_PIXELS = 22, SNAP_PIXELS = 10, DRAG_PIXELS = 4;

/** A picture that stands still, so that it can be panned and measured. */
interface Held {
  readonly lanes: readonly Lane[];
  readonly start: number;
  readonly cursors: readonly number[];
}

function CursorReadout({ cursors: [a, b] }: Pick<Held, "cursors">): JSX.Element {
  if (b === undefined) {
    return (
      <span class="dim">{a === undefined ? "Click two edges to measure" : "Click another"}</span>
    );
  }
  const gap = Math.abs(b - a);
  return (
    <span class="figure" id="cursors">
      {`Δt ${withPrefix(gap, "s", 5)}${gap > 0 ? ` · ${withPrefix(1 / gap, "Hz", 5)}` : ""}`}
    </span>
  );
}

/** The pins as a logic analyser shows them. */
export function LogicStrip({ live }: Connected): JSX.Element {
  const [zoom, setZoom] = useState(FIRST_SPAN);
  const [held, setHeld] = useState<Held>();
  const drag = useRef<{ x: number; start: number; moved: boolean }>();
  const span = SPANS[zoom], newest = live.state.pins.value;
  const shown = held ?? { lanes: newest, start: triggeredStart(newest, span), cursors: [] };
  const { lanes, start, cursors } = shown;
  const ofFirmware = live.state.firmware.value !== null;
  const nameOf = (pin: number) =>
    live.state.channels.value.find(({ pins }) => pins.includes(pin))?.name;

  /** A held picture zooms about its newest cursor, or else its middle. */
  const zoomBy = (steps: number) => {
    const pivot = cursors.at(-1) ?? start + span / 2;
    if (held) setHeld({ ...held, start: pivot - (pivot - start) * SPANS[zoom + steps] / span });
    setZoom(zoom + steps);
  };
  const pan = ({ clientX, currentTarget }: JSX.TargetedPointerEvent<SVGSVGElement>) => {
    const from = drag.current;
    if (!from || !(from.moved ||= Math.abs(clientX - from.x) > DRAG_PIXELS)) return;
    setHeld({
      ...shown,
      start: from.start - (clientX - from.x) / currentTarget.clientWidth * span,
    });
  };
  const release = (
    { clientX, clientY, currentTarget }: JSX.TargetedPointerEvent<SVGSVGElement>,
  ) => {
    const clicked = drag.current?.moved === false;
    drag.current = undefined;
    if (!clicked) return;
    const { left, top, width } = currentTarget.getBoundingClientRect();
    const lane = lanes[Math.floor((clientY - top) / LANE_PIXELS)];
    const time = snapped(start + (clientX - left) / width * span, lane, SNAP_PIXELS / width * span);
    setHeld({ ...shown, cursors: cursors.length === 1 ? [cursors[0], time] : [time] });
  };

  const height = lanes.length * LANE_PIXELS;
  const upright = (x: number) => `M${x} 0V${height}`;
  const unwatched = ({ from, until }: Lane, index: number) => {
    const [left, right] = [from, until].map((time) => toUnits(time, { start, span }));
    const y = (index + 0.5) * LANE_PIXELS;
    return `M0 ${y}H${left}M${right} ${y}H${STRIP_UNITS}`;
  };
  const divisions = Array.from(
    { length: DIVISIONS - 1 },
    (_, at) => (at + 1) * STRIP_UNITS / DIVISIONS,
  );
  return (
    <section class="panel logic" aria-labelledby="pins">
      <header>
        <h2 id="pins">Pins</h2>
        {lanes.length > 0 && <CursorReadout cursors={cursors} />}
        <span class="figure dim">{`${withPrefix(span / DIVISIONS, "s")}/div`}</span>
        <button
          type="button"
          aria-label="Zoom out"
          disabled={zoom === SPANS.length - 1}
          onClick={() => zoomBy(1)}
        >
          −
        </button>
        <button type="button" aria-label="Zoom in" disabled={zoom === 0} onClick={() => zoomBy(-1)}>
          +
        </button>
        <button
          type="button"
          aria-pressed={!!held}
          onClick={() => setHeld(held ? undefined : shown)}
        >
          Hold
        </button>
      </header>
      {lanes.length === 0
        ? (
          <p class="empty">
            {live.state.device.value?.clock === "wall" && !ofFirmware
              ? "No edges yet. On a real board, press a channel's measure button."
              : "No edges yet."}
          </p>
        )
        : (
          <div class={ofFirmware ? "lanes unnamed" : "lanes"}>
            <ol>
              {lanes.map(({ pin, measured: { frequency } }) => (
                <li key={pin} style={{ height: LANE_PIXELS }}>
                  <b class="figure">{ofFirmware ? pinLabel(pin) : pin}</b>
                  <span>{nameOf(pin)}</span>
                  <span class="figure wide-only">
                    {frequency > 0 && !ofFirmware && withPrefix(frequency, "Hz")}
                  </span>
                </li>
              ))}
            </ol>
            <svg
              role="img"
              aria-label="The pins' levels over time"
              viewBox={`0 0 ${STRIP_UNITS} ${height}`}
              preserveAspectRatio="none"
              style={{ height }}
              onPointerDown={({ clientX, pointerId, currentTarget }) => {
                drag.current = { x: clientX, start, moved: false };
                currentTarget.setPointerCapture(pointerId);
              }}
              onPointerMove={pan}
              onPointerUp={release}
              onPointerCancel={() => drag.current = undefined}
            >
              <path class="graticule" d={divisions.map(upright).join("")} />
              {lanes.map((lane, index) => (
                <path
                  key={lane.pin}
                  class={`trace trace-${index % 4}`}
                  transform={`translate(0 ${index * LANE_PIXELS + 5}) scale(1 ${LANE_PIXELS - 10})`}
                  d={lanePath(lane, { start, span })}
                />
              ))}
              <path class="unwatched" d={lanes.map(unwatched).join("")} />
              <path
                class="cursor"
                d={cursors.map((time) => upright(toUnits(time, { start, span }))).join("")}
              />
            </svg>
          </div>
        )}
    </section>
  );
}
