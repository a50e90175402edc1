import type { JSX } from "preact";
import { percent, withPrefix } from "../../base/format.ts";
import type { Connected } from "../browser/connection.ts";
import type { ChannelState, ChannelView, Lane } from "../live/state.ts";
import { controlsFor } from "./controls.tsx";
import { LIGHTS } from "./lights.tsx";
import type { Look } from "./look.ts";
import { MOTION } from "./motion.tsx";
import { SWITCHES } from "./switches.tsx";

const LOOKS: Record<ChannelState["kind"], Look> = { ...SWITCHES, ...LIGHTS, ...MOTION };

/** The pins that move tell most; where none does, their levels are all there is. */
function measured({ kind }: ChannelState, lanes: Lane[]): string {
  const moving = lanes.map((lane) => lane.measured).filter(({ frequency }) => frequency > 0);
  if (moving.length === 0) {
    return lanes.map((lane) => lane.measured.duty ? "high" : "low").join(" ");
  }
  const hertz = Math.max(...moving.map(({ frequency }) => frequency));
  return LOOKS[kind].measured?.(hertz, moving[0]) ??
    `${moving.map(({ duty }) => percent(duty)).join(" ")} · ${withPrefix(hertz, "Hz")}`;
}

function Measured({ live, channel, index }: CardProps): JSX.Element {
  const lanes = live.state.pins.value.filter(({ pin }) => channel.pins.includes(pin));
  const onRequest = live.state.device.value?.clock === "wall" && channel.pins.length > 0;
  // Once the board is closed, its last edges no longer tell what the pins do.
  const closed = live.state.run.value.phase !== "running" && live.lookout.value.at === null;
  return (
    <>
      <dt>{onRequest ? "last seen" : "measured"}</dt>
      <dd class="figure measured">
        {lanes.length > 0 && !closed ? measured(channel.state, lanes) : "–"}
        {onRequest && (
          <button
            type="button"
            aria-label={`Measure ${channel.name}`}
            disabled={!live.inControl}
            onClick={() => live.send({ type: "measure", channel: index })}
          >
            measure
          </button>
        )}
      </dd>
    </>
  );
}

interface CardProps extends Connected {
  readonly channel: ChannelView;
  readonly index: number;
}

function ChannelCard({ live, channel, index }: CardProps): JSX.Element {
  const { name, pins, state } = channel, { Drawing, commanded, control } = LOOKS[state.kind];
  const controls = controlsFor(name, (value) => live.send({ type: "set", channel: index, value }));
  return (
    <li class="card" data-channel={name}>
      <svg class="drawing" viewBox="0 0 64 64" aria-hidden="true">
        <Drawing state={state} />
      </svg>
      <h3>
        {name}
        <span title={state.kind}>{pins.length > 0 ? `pin ${pins.join(" ")}` : state.kind}</span>
      </h3>
      <dl>
        <dt>commanded</dt>
        <dd class="figure commanded">{commanded(state)}</dd>
        <Measured live={live} channel={channel} index={index} />
      </dl>
      <fieldset disabled={!live.inControl}>
        {control(state, controls)}
      </fieldset>
    </li>
  );
}

export function ChannelCards({ live }: Connected): JSX.Element {
  const channels = live.state.channels.value;
  return (
    <section class="panel channels" aria-labelledby="channels">
      <header>
        <h2 id="channels">Outputs</h2>
      </header>
      <ul class="cards">
        {channels.map((channel, index) => (
          <ChannelCard key={index} live={live} channel={channel} index={index} />
        ))}
      </ul>
    </section>
  );
}
