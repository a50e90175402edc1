// What `pwm` makes of a whole trace: --vcd, --csv and --plot.
import { toCsv } from "../../base/csv.ts";
import { type ChannelPeriods, listPeriods } from "../../hw/signals/waveform/periods.ts";
import { vcdBlocks } from "../../hw/signals/waveform/to_vcd.ts";
import type { Trace } from "../../hw/signals/waveform/trace.ts";
import { writeAtomically } from "../../runner/files/write_atomically.ts";
import { drawOverTime } from "../print/time_plot.ts";
import type { PwmOptions } from "./options.ts";

const BLOCK_ROWS = 4096;

function* periodRows(channels: readonly ChannelPeriods[]): Generator<string> {
  yield "channel,start_s,period_s,high_s,frequency_hz,duty,pause,glitches\n";
  const rounded = (value: number) => +value.toPrecision(12);
  for (const { name, periods, glitches } of channels) {
    let passed = glitches.filter(({ start }) => start < periods[0]?.start).length;
    for (let from = 0; from < periods.length; from += BLOCK_ROWS) {
      const block = periods.slice(from, from + BLOCK_ROWS);
      yield toCsv(block.map(({ start, period, high, pause }, at) => {
        const before = passed,
          end = Math.min(start + period, periods[from + at + 1]?.start ?? Infinity);
        while (glitches[passed]?.start < end) passed++;
        const figures = [1 / period, high / period].map(rounded);
        return [name, start, period, high, ...figures, +pause, passed - before];
      }));
    }
  }
}

/** Writes the files that the flags ask for, and returns the plots; empty without --plot. */
export function exportAndPlot(trace: Trace, { vcd, csv, plot, glitch }: PwmOptions): string {
  if (vcd !== undefined) writeAtomically(vcd, vcdBlocks(trace));
  if (csv === undefined && !plot) return "";
  const channels = listPeriods(trace, { glitch });
  if (csv !== undefined) writeAtomically(csv, periodRows(channels));
  if (!plot) return "";
  return channels.map((channel) => drawOverTime(channel, trace)).filter(Boolean).join("\n\n");
}
