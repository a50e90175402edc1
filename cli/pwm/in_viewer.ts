// What `pwm --dashboard` shows: each channel's edges, with its duty and frequency under them.
import { percent, withPrefix } from "../../base/format.ts";
import type { AnalysisOptions } from "../../hw/signals/waveform/analyse_trace.ts";
import { periodTable } from "../../hw/signals/waveform/periods.ts";
import type { Trace, TraceChannel } from "../../hw/signals/waveform/trace.ts";
import { edgesLane, type Lane, plotLane } from "../../web/capture/lanes.ts";
import type { ShownCapture } from "../../web/capture/open_capture.ts";
import type { Spans } from "../../web/capture/spans.ts";
import { firstChannels } from "../capture_viewer.ts";
import type { Outcome } from "./outcome.ts";

function lanesOf(channel: TraceChannel, trace: Trace, options: AnalysisOptions): Lane[] {
  const { rose, period, high, scale, usual, glitches, pauses } = periodTable(
    channel,
    trace,
    options,
  );
  const spansOf = (ticks: readonly number[]): Spans => ({
    length: ticks.length / 2,
    start: (at) => ticks[2 * at] / scale,
    end: (at) => ticks[2 * at + 1] / scale,
  });
  const edges = edgesLane(channel, "edges", [
    { noun: "glitch", tone: "bad", spans: spansOf(glitches), usual },
    { noun: "pause", tone: "warn", spans: spansOf(pauses), usual },
  ]);
  if (rose.length === 0) return [edges];
  const periods: Spans = {
    length: rose.length,
    start: (at) => rose[at] / scale,
    end: (at) => (rose[at] + period[at]) / scale,
  };
  const { name } = channel;
  const duty = (share: number) => percent(share, 2);
  const hertz = (frequency: number) => withPrefix(frequency, "Hz", 6);
  return [
    edges,
    plotLane({ name, aspect: "duty" }, periods, (at) => high[at] / period[at], duty),
    plotLane({ name, aspect: "frequency" }, periods, (at) => scale / period[at], hertz),
  ];
}

/** The figures count glitches from the spread of all widths, and the viewer finds each in place. */
function countNotes(lanes: Lane[], entries: Outcome["entries"]): string[] {
  return lanes.flatMap(({ name, marks: [glitches] = [] }) => {
    const figures = entries.find((entry) => entry.name === name)?.figures;
    const [, count] = figures?.find(([figure]) => figure === "glitches") ?? [];
    if (!glitches || count === undefined || count === glitches.spans.length) return [];
    return `The count of glitches on ${name} is ${count} by the spread of its widths, and ` +
      `${glitches.spans.length} pulse by pulse. --glitch settles it.`;
  });
}

/** Channels that move come first, so that idle ones never crowd them out. */
export function pwmInViewer(
  name: string,
  trace: Trace,
  { title, notes, entries }: Pick<Outcome, "title" | "notes" | "entries">,
  { glitch }: AnalysisOptions,
): ShownCapture {
  const isIdle = ({ edges }: TraceChannel) => +(edges.length === 0);
  const channels = firstChannels(trace.channels.toSorted((a, b) => isIdle(a) - isIdle(b)));
  const lanes = channels.shown.flatMap((channel) => lanesOf(channel, trace, { glitch }));
  const doubts = [...notes, ...channels.notes, ...countNotes(lanes, entries)];
  return { name, trace, lanes, facts: [title], notes: doubts };
}
