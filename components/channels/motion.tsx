import type { JSX } from "preact";
import { figure, percent, withPrefix } from "../../base/format.ts";
import { type Looks, type Of, pulseRate } from "./look.ts";

const FULL_STEPS_A_TURN = 200;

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

/** The channels that move. */
export const MOTION: Looks<"servo" | "motor" | "stepper" | "haptic"> = {
  servo: {
    Drawing: Servo,
    commanded: ({ angle }) => angle === null ? "no pulses" : `${+angle.toFixed(1)}°`,
    control: ({ angle }, { slider }) => slider(angle ?? 90, 0, 180, 1),
    measured: (hertz, pin) => `${withPrefix(pin.highSeconds, "s")} · ${withPrefix(hertz, "Hz")}`,
  },
  motor: {
    Drawing: Motor,
    commanded: ({ mode, speed }) =>
      mode === "drive" ? `${speed < 0 ? "reverse" : "forward"} ${percent(Math.abs(speed))}` : mode,
    control: (
      { speed },
      { slider, button },
    ) => [slider(speed, -1, 1, 0.05), button("brake", "brake"), button("coast", "coast")],
  },
  stepper: {
    Drawing: Stepper,
    commanded: ({ position, target }) => `step ${figure(position)} of ${figure(target)}`,
    control: (
      { target },
      { button },
    ) => [button("−50", target - 50), button("to 0", 0), button("+50", target + 50)],
    measured: pulseRate,
  },
  haptic: {
    Drawing: Haptic,
    commanded: ({ pattern }) => pattern ?? "still",
    control: ({ patterns }, { button }) => patterns.map((pattern) => button(pattern, pattern)),
  },
};
