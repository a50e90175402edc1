import type { JSX } from "preact";
import type { ChannelState, ChannelView, Lane } from "../../runner/live/state.ts";
import type { Connected } from "../browser/connection.ts";
import { ChannelControl } from "./ChannelControl.tsx";
import { ChannelDrawing } from "./ChannelDrawing.tsx";
import { cssColour, figure, percent, withPrefix } from "./format.ts";

function commanded(state: ChannelState): string {
  switch (state.kind) {
    case "digital":
    case "relay":
    case "solenoid":
      return `${state.on ? "on" : "off"} · count ${state.switches}`;
    case "pwm":
      return percent(state.level) +
        (state.frequency ? ` · ${withPrefix(state.frequency, "Hz")}` : "");
    case "rgb":
      return cssColour(state.colour);
    case "servo":
      return state.angle === null ? "no pulses" : `${+state.angle.toFixed(1)}°`;
    case "motor":
      if (state.mode !== "drive") return state.mode;
      return `${state.speed < 0 ? "reverse" : "forward"} ${percent(Math.abs(state.speed))}`;
    case "stepper":
      return `step ${figure(state.position)} of ${figure(state.target)}`;
    case "tlc5940":
      return `${state.levels.filter(Boolean).length} of ${state.levels.length} lit`;
    case "leds":
      return `${state.pixels.filter(Boolean).length} of ${state.pixels.length} lit`;
    case "haptic":
      return state.pattern ?? "still";
  }
}

/** The pins that move tell most; where none does, their levels are all there is. */
function measured({ kind }: ChannelState, lanes: Lane[]): string {
  const moving = lanes.map((lane) => lane.measured).filter(({ frequency }) => frequency > 0);
  if (moving.length === 0) {
    return lanes.map((lane) => lane.measured.duty ? "high" : "low").join(" ");
  }
  const rate = withPrefix(Math.max(...moving.map(({ frequency }) => frequency)), "Hz");
  if (kind === "servo") return `${withPrefix(moving[0].highSeconds, "s")} · ${rate}`;
  if (kind === "leds" || kind === "tlc5940" || kind === "stepper") return `${rate} pulses`;
  return `${moving.map(({ duty }) => percent(duty)).join(" ")} · ${rate}`;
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
  const { name, pins, state } = channel;
  return (
    <li class="card" data-channel={name}>
      <ChannelDrawing state={state} />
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
        <ChannelControl
          channel={channel}
          set={(value) => live.send({ type: "set", channel: index, value })}
        />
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
      {channels.length === 0 && (
        <p class="empty">No channel yet. Each shows here when the script adds it to its board.</p>
      )}
      <ul class="cards">
        {channels.map((channel, index) => (
          <ChannelCard key={index} live={live} channel={channel} index={index} />
        ))}
      </ul>
    </section>
  );
}
