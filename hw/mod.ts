// The hardware half's public names.
export * from "./ble/mod.ts";
export type { Board } from "./board/board.ts";
export type * from "./channels/mod.ts";
export * from "./emulator/mod.ts";
export * from "./link_bench/mod.ts";
export * from "./links/mod.ts";
export { type LinkOptions, openLink } from "./open_link.ts";
export * from "./pwm_bench/calls.ts";
export * from "./signals/mod.ts";
export * from "./usb/mod.ts";
