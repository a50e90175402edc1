// The waveform analysis's public names.
export type { CaptureAnalysis } from "../captures/analyse_capture.ts";
export { analyseCapture, readCapture } from "../captures/calls.ts";
export * from "../pwm_bench/calls.ts";
export { analyseTrace } from "./analyse_trace.ts";
export type { PwmTiming } from "./analyser.ts";
export { toVcd } from "./to_vcd.ts";
export type { Trace } from "./trace.ts";
