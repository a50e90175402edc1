// The board's and its channels' public names.
export type { Channel } from "../channels/channel.ts";
export type { ChannelState } from "../channels/state.ts";
export type { Board } from "./board.ts";
