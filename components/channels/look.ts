import type { JSX } from "preact";
import { withPrefix } from "../../base/format.ts";
import type { ChannelState, Lane } from "../live/state.ts";

/** The props of a drawing of these kinds of channel. */
export type Of<Kind extends ChannelState["kind"]> = { state: ChannelState & { kind: Kind } };

/** The inputs that set one channel by hand. */
export interface Controls {
  slider(value: number, min: number, max: number, step: number): JSX.Element;
  picker(colour: number): JSX.Element;
  button(text: string, value: boolean | number | string): JSX.Element;
}

/** How a kind of channel shows on its card. */
export interface Look<State = ChannelState> {
  /** The part that it drives, in a square of 64 units. */
  Drawing(props: { state: State }): JSX.Element;
  commanded(state: State): string;
  control(state: State, controls: Controls): JSX.Element | JSX.Element[];
  /** What its moving pins did, where their duties say little. `hertz` is the fastest one's. */
  measured?(hertz: number, first: Lane["measured"]): string;
}

/** A look for each of these kinds. */
export type Looks<Kinds extends ChannelState["kind"]> = {
  [Kind in Kinds]: Look<Of<Kind>["state"]>;
};

/** A `measured` for pins that carry data or steps. */
export function pulseRate(hertz: number): string {
  return `${withPrefix(hertz, "Hz")} pulses`;
}
