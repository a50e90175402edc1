// What scripts call. The code that records loads on first use.
import type { LiveAnalysis, LiveOptions } from "./live_sigrok.ts";

export type { LiveAnalysis, LiveOptions };

/**
 * Records with a logic analyser, such as "sigrok:fx2lafw", and gives each channel's PWM figures.
 * It needs `sigrok-cli`. No samples are kept, so a recording can be of any length.
 */
export async function analyseLive(
  source: string,
  options: LiveOptions = {},
): Promise<LiveAnalysis> {
  return (await (await import("./live_sigrok.ts")).recordAndSketch(source, options)).analysis;
}
