import type { JSX } from "preact";
import { percent, toHex, withPrefix } from "../../base/format.ts";
import { type Looks, type Of, pulseRate } from "./look.ts";

/** A bulb that glows with `level`, from 0 to 1. */
export function Lamp({ level, colour }: { level: number; colour: string }): JSX.Element {
  // The eye is more than linear: a quarter of the light looks about half as bright.
  const glow = Math.sqrt(level);
  return (
    <g>
      <circle cx="32" cy="27" r="21" fill={colour} opacity={glow * 0.8} class="halo" />
      <path
        d="M26 46c0-7-8-10-8-19a14 14 0 0 1 28 0c0 9-8 12-8 19z"
        fill={colour}
        fill-opacity={glow}
        class="line"
      />
      <path d="M27 51h10M29 56h6" class="line" />
    </g>
  );
}

function Bars({ state: { levels } }: Of<"tlc5940">): JSX.Element {
  const pitch = 64 / levels.length;
  return (
    <g>
      {levels.map((level, index) => (
        <rect
          key={index}
          x={index * pitch}
          y={57 - level * 50}
          width={pitch * 0.7}
          height={level * 50 + 1}
          class="level-bar"
        />
      ))}
    </g>
  );
}

function Matrix({ state: { width, height, pixels } }: Of<"leds">): JSX.Element {
  // A long strip is folded, or its LEDs would be too small to see.
  const columns = height === 1 && width > 8 ? Math.ceil(Math.sqrt(width)) : width;
  const rows = Math.ceil(pixels.length / columns), pitch = 60 / Math.max(columns, rows);
  return (
    <g>
      <rect width="64" height="64" rx="4" fill="#07090c" />
      {pixels.map((pixel, index) => (
        <circle
          key={index}
          cx={32 + (index % columns + 0.5 - columns / 2) * pitch}
          cy={32 + (Math.floor(index / columns) + 0.5 - rows / 2) * pitch}
          r={pitch * 0.38}
          fill={toHex(pixel || 0x1a1f26)}
        />
      ))}
    </g>
  );
}

const lit = (all: readonly number[]) => `${all.filter(Boolean).length} of ${all.length} lit`;

/** The channels that give light. */
export const LIGHTS: Looks<"pwm" | "rgb" | "tlc5940" | "leds"> = {
  pwm: {
    Drawing: ({ state }) => <Lamp level={state.level} colour="#ffc53d" />,
    commanded: ({ level, frequency }) =>
      percent(level) + (frequency ? ` · ${withPrefix(frequency, "Hz")}` : ""),
    control: ({ level }, { slider }) => slider(level, 0, 1, 0.01),
  },
  rgb: {
    Drawing: ({ state }) => <Lamp level={state.colour ? 1 : 0} colour={toHex(state.colour)} />,
    commanded: ({ colour }) => toHex(colour),
    control: ({ colour }, { picker }) => picker(colour),
  },
  tlc5940: {
    Drawing: Bars,
    commanded: ({ levels }) => lit(levels),
    control: ({ levels }, { slider }) => slider(Math.max(...levels), 0, 1, 0.01),
    measured: pulseRate,
  },
  leds: {
    Drawing: Matrix,
    commanded: ({ pixels }) => lit(pixels),
    control: ({ pixels }, { picker }) => picker(pixels[0]),
    measured: pulseRate,
  },
};
