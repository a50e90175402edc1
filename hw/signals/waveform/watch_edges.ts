// Recording the pins of an emulated chip, which reports each edge as it happens.
import { UsageError } from "../../../base/errors.ts";
import type { TraceChannel } from "./trace.ts";

const MOST_EDGES = 10_000_000;

/** Pins that can be read and watched. */
interface Watched {
  level(pin: number): boolean;
  watch(pin: number, onEdge: (seconds: number) => void): () => void;
}

/** Refuses a trace that could see nothing. */
export function checkTraceable(pins: readonly number[], seconds: number): void {
  if (seconds === 0) throw new UsageError("Cannot trace for 0 s: it would see nothing");
  if (pins.length === 0) throw new UsageError("Cannot trace no pins: give at least one");
}

/**
 * The edges that the pins make while `wait` lets `seconds` pass, up to the time `end`. The signal
 * that `wait` gets aborts when no more edges fit.
 */
export async function watchEdges(
  chip: Watched,
  { pins, seconds, end = Infinity }: { pins: readonly number[]; seconds: number; end?: number },
  wait: (full: AbortSignal) => Promise<unknown>,
): Promise<TraceChannel[]> {
  const full = new AbortController();
  const channels = pins.map((pin) => (
    { name: `pin ${pin}`, initial: chip.level(pin), edges: [] as number[] }
  ));
  let count = 0;
  const stops = pins.map((pin, index) =>
    chip.watch(pin, (time) => {
      if (++count > MOST_EDGES) full.abort();
      else if (time <= end) channels[index].edges.push(time);
    })
  );
  try {
    await wait(full.signal);
  } finally {
    for (const stop of stops) stop();
  }
  if (!full.signal.aborted) return channels;
  throw new UsageError(
    `Cannot trace pin ${pins.join(", ")} for ${seconds} s: a trace holds ten million edges\n` +
      "Trace for a shorter time.",
  );
}
