// The waveform analysis's public names.
export type { PwmTiming } from "./analyser.ts";
