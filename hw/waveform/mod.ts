// The waveform analysis's public names.
export type { PwmTiming } from "./analyser.ts";
export { toVcd } from "./to_vcd.ts";
export type { Trace } from "./trace.ts";
