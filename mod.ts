// What `import … from "gridbench"` gives. Every name here keeps working in later releases.
export { DeviceError, PartialRunError, UsageError } from "./base/errors.ts";
export type { Duration, Fraction } from "./base/units.ts";
export * from "./core/mod.ts";
export * from "./hw/mod.ts";
export * from "./runner/mod.ts";
export {
  openTerminal,
  type Terminal,
  type TerminalLoopOptions,
  type TerminalOptions,
} from "./terminal/terminal.ts";
