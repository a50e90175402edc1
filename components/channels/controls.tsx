import { toHex } from "../../base/format.ts";
import type { Controls } from "./look.ts";

/** What sets a channel by hand. */
export function controlsFor(
  name: string,
  set: (value: boolean | number | string) => void,
): Controls {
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
      value={toHex(colour)}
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
  return { slider, picker, button };
}
