// The public names for capture files and waveforms.
export type { CaptureAnalysis } from "./captures/analyse_capture.ts";
export { analyseCapture, readCapture } from "./captures/calls.ts";
export { analyseTrace } from "./waveform/analyse_trace.ts";
export type { PwmTiming } from "./waveform/analyser.ts";
export { toVcd } from "./waveform/to_vcd.ts";
export type { Trace } from "./waveform/trace.ts";
