import type { Trace } from "../../signals/waveform/trace.ts";
import { checkTraceable, watchEdges } from "../../signals/waveform/watch_edges.ts";
import { CPU_HZ } from "../../uno_clock.ts";
import type { RunningChip } from "../running_chip.ts";

/** Runs the chip for a time, and records these pins' edges. An abort gives what there is so far. */
export async function tracePins(
  chip: RunningChip,
  pins: readonly number[],
  seconds: number,
  { onStart, signal }: { readonly onStart?: () => void; readonly signal?: AbortSignal } = {},
): Promise<Trace> {
  checkTraceable(pins, seconds);
  const { uno, clock } = chip, start = clock.now();
  const channels = await watchEdges(uno, { pins, seconds }, (full) => {
    onStart?.();
    return chip.until(seconds, undefined, signal ? AbortSignal.any([full, signal]) : full);
  });
  return { clock: clock.kind, resolution: 1 / CPU_HZ, start, end: clock.now(), channels };
}
