// Each kind of channel, drawn as the part that it drives.
import type { JSX } from "preact";
import type { ChannelState } from "../../runner/live/state.ts";
import { cssColour } from "./format.ts";

type Of<Kind> = { state: Extract<ChannelState, { kind: Kind }> };
type Switch = Of<"digital" | "relay" | "solenoid">;

const FULL_STEPS_A_TURN = 200;

function Lamp({ level, colour }: { level: number; colour: string }): JSX.Element {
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

function Relay({ state: { on } }: Switch): JSX.Element {
  return (
    <g class={on ? "energised" : ""}>
      <path d="M4 26h10M50 26h10M32 30v9M12 48h9M43 48h9" class="line faint" />
      <rect x="21" y="41" width="22" height="14" rx="2" class="line coil" />
      <path
        d="M16 26h32"
        class="line arm"
        style={{ transformOrigin: "16px 26px", rotate: on ? "0deg" : "-28deg" }}
      />
      <circle cx="16" cy="26" r="3" class="dot" />
      <circle cx="48" cy="26" r="3" class="dot" />
    </g>
  );
}

function Solenoid({ state: { on } }: Switch): JSX.Element {
  return (
    <g class={on ? "energised" : ""}>
      <path d="M20 32h28m0-6v12" class="line arm" style={{ translate: on ? "0" : "11px" }} />
      <rect x="8" y="20" width="32" height="24" rx="3" class="line coil" />
      <path d="M16 20v24M24 20v24M32 20v24" class="line faint" />
    </g>
  );
}

function Servo({ state: { angle } }: Of<"servo">): JSX.Element {
  return (
    <g class={angle === null ? "" : "energised"}>
      <path d="M5 40a27 27 0 0 1 54 0" class="line faint" stroke-dasharray="1 6.06" />
      <rect x="20" y="36" width="24" height="20" rx="3" class="line" />
      <path
        d="M32 40h-21"
        class="line arm"
        style={{ transformOrigin: "32px 40px", rotate: `${angle ?? 90}deg` }}
      />
      <circle cx="32" cy="40" r="4" class="dot" />
    </g>
  );
}

function Motor({ state: { speed, mode } }: Of<"motor">): JSX.Element {
  const turning = mode === "drive" && speed !== 0;
  return (
    <g class={turning ? "energised" : ""}>
      <circle cx="32" cy="34" r="17" class="line" />
      <path
        d="M32 34V23M32 34l9.5 5.5M32 34l-9.5 5.5"
        class={turning ? "line arm spin" : "line arm"}
        style={{
          transformOrigin: "32px 34px",
          animationDuration: `${0.5 / Math.abs(speed || 1)}s`,
          animationDirection: speed < 0 ? "reverse" : "normal",
        }}
      />
      {turning && (
        <path
          d="M15 15a25 25 0 0 1 34 0m0-7v7h-7"
          class="line"
          transform={speed < 0 ? "matrix(-1 0 0 1 64 0)" : undefined}
        />
      )}
      {mode === "brake" && <path d="M10 24v20M54 24v20" class="line arm" />}
    </g>
  );
}

function Stepper({ state: { position } }: Of<"stepper">): JSX.Element {
  return (
    <g class="energised">
      <rect x="8" y="8" width="48" height="48" rx="8" class="line faint" />
      <circle cx="32" cy="32" r="18" class="line" stroke-dasharray="1 4.65" />
      <path
        d="M32 32V19"
        class="line arm"
        style={{ transformOrigin: "32px 32px", rotate: `${position / FULL_STEPS_A_TURN}turn` }}
      />
      <circle cx="32" cy="32" r="4" class="dot" />
    </g>
  );
}

function Haptic({ state: { pattern } }: Of<"haptic">): JSX.Element {
  return (
    <g class={pattern ? "energised" : ""}>
      <circle cx="32" cy="32" r="12" class="line coil" />
      <path
        d="M14 22q-6 10 0 20M50 22q6 10 0 20M8 17q-8 15 0 30M56 17q8 15 0 30"
        class={pattern ? "line arm" : "line faint"}
      />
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
          fill={cssColour(pixel || 0x1a1f26)}
        />
      ))}
    </g>
  );
}

function drawingOf(state: ChannelState): JSX.Element {
  switch (state.kind) {
    case "digital":
      return <Lamp level={+state.on} colour="#4ade80" />;
    case "pwm":
      return <Lamp level={state.level} colour="#ffc53d" />;
    case "rgb":
      return <Lamp level={state.colour ? 1 : 0} colour={cssColour(state.colour)} />;
    case "relay":
      return <Relay state={state} />;
    case "solenoid":
      return <Solenoid state={state} />;
    case "servo":
      return <Servo state={state} />;
    case "motor":
      return <Motor state={state} />;
    case "stepper":
      return <Stepper state={state} />;
    case "haptic":
      return <Haptic state={state} />;
    case "tlc5940":
      return <Bars state={state} />;
    case "leds":
      return <Matrix state={state} />;
  }
}

export function ChannelDrawing({ state }: { state: ChannelState }): JSX.Element {
  return <svg class="drawing" viewBox="0 0 64 64" aria-hidden="true">{drawingOf(state)}</svg>;
}
