import type { JSX } from "preact";
import { Lamp } from "./lights.tsx";
import type { Look, Looks, Of } from "./look.ts";

type Switch = Of<"digital" | "relay" | "solenoid">;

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

const SWITCH: Omit<Look<Switch["state"]>, "Drawing"> = {
  commanded: ({ on, switches }) => `${on ? "on" : "off"} · count ${switches}`,
  control: (_, { button }) => [button("on", true), button("off", false)],
};

/** The channels that are on or off. */
export const SWITCHES: Looks<"digital" | "relay" | "solenoid"> = {
  digital: { ...SWITCH, Drawing: ({ state }) => <Lamp level={+state.on} colour="#4ade80" /> },
  relay: { ...SWITCH, Drawing: Relay },
  solenoid: { ...SWITCH, Drawing: Solenoid },
};
