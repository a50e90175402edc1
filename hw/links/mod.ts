// The links' public names.
export type { Clock, ClockKind } from "./clock.ts";
export { type Faults, type FaultyLink, withFaults } from "./faulty_link.ts";
export type { LineOptions, LineSettings, Parity } from "./line.ts";
export { LineReader } from "./line_reader.ts";
export type { Link, PinProbe } from "./link.ts";
