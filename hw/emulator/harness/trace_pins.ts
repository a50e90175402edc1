import { UsageError } from "../../../base/errors.ts";
import type { Trace } from "../../signals/waveform/trace.ts";
import { CPU_HZ } from "../../uno_clock.ts";
import type { RunningChip } from "../running_chip.ts";

const MOST_EDGES = 10_000_000;

/** Runs the chip for a time, and records these pins' edges. An abort gives what there is so far. */
export async function tracePins(
  chip: RunningChip,
  pins: readonly number[],
  seconds: number,
  { onStart, signal }: { readonly onStart?: () => void; readonly signal?: AbortSignal } = {},
): Promise<Trace> {
  if (seconds === 0) throw new UsageError("Cannot trace for 0 s: it would see nothing");
  if (pins.length === 0) throw new UsageError("Cannot trace no pins: give at least one");
  const { uno, clock } = chip, start = clock.now(), full = new AbortController();
  const channels = pins.map((pin) => (
    { name: `pin ${pin}`, initial: uno.level(pin), edges: [] as number[] }
  ));
  let count = 0;
  const stops = pins.map((pin, index) =>
    uno.watch(pin, (time) => {
      if (++count > MOST_EDGES) full.abort();
      else channels[index].edges.push(time);
    })
  );
  try {
    onStart?.();
    await chip.until(seconds, undefined, AbortSignal.any([full.signal, ...signal ? [signal] : []]));
  } finally {
    for (const stop of stops) stop();
  }
  if (full.signal.aborted) {
    throw new UsageError(
      `Cannot trace pin ${pins.join(", ")} for ${seconds} s: a trace holds ten million edges\n` +
        "Trace for a shorter time.",
    );
  }
  return { clock: clock.kind, resolution: 1 / CPU_HZ, start, end: clock.now(), channels };
}
