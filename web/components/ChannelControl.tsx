import type { JSX } from "preact";
import type { ChannelView } from "../../runner/live/state.ts";
import { cssColour } from "./format.ts";

interface Props {
  readonly channel: ChannelView;
  readonly set: (value: boolean | number | string) => void;
}

/** What sets a channel by hand. */
export function ChannelControl({ channel: { name, state }, set }: Props): JSX.Element {
  const label = `Set ${name}`;
  const slider = (value: number, min: number, max: number, step: number) => (
    <input
      type="range"
      aria-label={label}
      {...{ value, min, max, step }}
      onInput={({ currentTarget }) => set(currentTarget.valueAsNumber)}
    />
  );
  const picker = (colour: number) => (
    <input
      type="color"
      aria-label={label}
      value={cssColour(colour)}
      onInput={({ currentTarget }) => set(currentTarget.value)}
    />
  );
  const button = (text: string, value: boolean | number | string) => (
    <button
      key={text}
      type="button"
      aria-label={`${name}: ${text}`}
      onClick={() => set(value)}
    >
      {text}
    </button>
  );
  switch (state.kind) {
    case "digital":
    case "relay":
    case "solenoid":
      return <>{button("on", true)}{button("off", false)}</>;
    case "pwm":
      return slider(state.level, 0, 1, 0.01);
    case "tlc5940":
      return slider(Math.max(...state.levels), 0, 1, 0.01);
    case "servo":
      return slider(state.angle ?? 90, 0, 180, 1);
    case "motor":
      return (
        <>{slider(state.speed, -1, 1, 0.05)}{button("brake", "brake")}{button("coast", "coast")}</>
      );
    case "stepper":
      return (
        <>{button("−50", state.target - 50)}{button("to 0", 0)}{button("+50", state.target + 50)}</>
      );
    case "rgb":
      return picker(state.colour);
    case "leds":
      return picker(state.pixels[0]);
    case "haptic":
      return <>{state.patterns.map((pattern) => button(pattern, pattern))}</>;
  }
}
