// What scripts call. The readers load on first use.
import { checkOptions } from "../../../base/checks.ts";
import type { AnalysisOptions } from "../waveform/analyse_trace.ts";
import type { Trace } from "../waveform/trace.ts";
import type { CaptureAnalysis } from "./analyse_capture.ts";
import type { CaptureOptions } from "./stream_capture.ts";

const OPTIONS = ["channel", "sampleRate", "threshold", "from", "to", "signal", "onProgress"];

/**
 * The PWM figures of a logic analyser's, oscilloscope's or simulator's file. The file is streamed.
 *
 * @example
 * ```ts
 * import { analyseCapture, expect } from "gridbench";
 *
 * const { channels: [fan] } = await analyseCapture("fan.vcd");
 * expect(fan.frequency).toBeCloseTo(25_000);
 * expect(fan.duty).toBeCloseTo(0.75);
 * ```
 */
export async function analyseCapture(
  path: string | URL,
  options: CaptureOptions & AnalysisOptions = {},
): Promise<CaptureAnalysis> {
  checkOptions("analyseCapture", options, [...OPTIONS, "glitch"]);
  const { analyseAndSketch } = await import("./analyse_capture.ts");
  return (await analyseAndSketch(path, options)).analysis;
}

/** Every edge of a capture file, up to five million. */
export async function readCapture(
  path: string | URL,
  options: CaptureOptions = {},
): Promise<Trace> {
  checkOptions("readCapture", options, OPTIONS);
  return (await (await import("./load_trace.ts")).loadTrace(path, options)).trace;
}
