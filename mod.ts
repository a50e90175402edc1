// What `import … from "gridbench"` gives. Every name here keeps working in later releases.
export * from "./core/mod.ts";
export * from "./core/console/mod.ts";
export { DeviceError, UsageError } from "./hw/errors.ts";
export type { Duration, Fraction } from "./hw/units.ts";
export * from "./hw/board/mod.ts";
export * from "./hw/links/mod.ts";
export * from "./hw/usb/mod.ts";
export * from "./hw/waveform/mod.ts";
export * from "./runner/mod.ts";
export * from "./runner/terminal/mod.ts";
