import { UsageError } from "../../base/errors.ts";
import { counted, figure } from "../../base/format.ts";
import { type Level, replay, type Trace } from "../../hw/signals/waveform/trace.ts";

const MOST_EDGES = 10_000;

export function isTrace(subject: unknown): subject is Trace {
  const { channels, start, resolution } = Object(subject);
  return typeof start === "number" && typeof resolution === "number" && Array.isArray(channels) &&
    channels.every((channel) => Array.isArray(channel?.edges));
}

const inWords = (level: Level) => level === undefined ? "unknown" : level ? "high" : "low";

/** Times count from the first edge, so that a firmware which only starts later still matches. */
export function renderEdges(trace: Trace, times: boolean): string {
  const count = trace.channels.reduce((sum, { edges }) => sum + edges.length, 0);
  if (count > MOST_EDGES) {
    throw new UsageError(
      `Cannot take a snapshot of ${counted(count, "edge")}: the limit is ${figure(MOST_EDGES)}\n` +
        "Trace for a shorter time, or take a snapshot of what analyseTrace or a decoder finds.",
    );
  }
  const starts: string[] = [], changes: { time: number; text: string }[] = [];
  trace.channels.forEach((channel, index) =>
    replay(channel, trace.start, {
      change(time, level) {
        if (starts[index]) changes.push({ time, text: `${channel.name} ${inWords(level)}` });
        else starts[index] = `${channel.name} starts ${inWords(level)}`;
      },
    })
  );
  changes.sort((a, b) => a.time - b.time);
  const lines = changes.map(({ time, text }) =>
    times ? `${((time - changes[0].time) * 1e6).toFixed(4).padStart(12)} µs  ${text}` : text
  );
  return [...starts, ...lines].join("\n");
}
