// Pictures of a line for the terminal.
import { withPrefix } from "../../base/format.ts";
import type { PwmTiming, Sketch } from "../../hw/signals/waveform/analyser.ts";
import type { Level } from "../../hw/signals/waveform/trace.ts";
import { binPeriods } from "../../runner/reports/pictures.ts";
import { formatHistogram } from "../../terminal/histogram.ts";

const COLUMNS = 64;
const PERIODS_DRAWN = 4;
const HISTOGRAM_ROWS = 8;

/** The upper and the lower character of a column that holds these levels, in order. */
function glyphs(levels: readonly Level[]): string {
  if (levels.includes(undefined)) return "╳╳";
  if (levels.length > 2) return levels[0] ? "┬╵" : "╷┴";
  if (levels.length === 2) return levels[0] ? "┐└" : "┌┘";
  return levels[0] ? "─ " : " ─";
}

/** A few periods from just before the first rising edge. Empty without a period. */
export function drawWaveform({ changes }: Sketch, { frequency }: PwmTiming): string {
  const rise = changes.findIndex(({ level }, i) => level && changes[i - 1]?.level === false);
  if (rise < 0 || frequency === 0) return "";
  const step = PERIODS_DRAWN / frequency / COLUMNS;
  // An edge falls in the middle of a column, so that a little jitter does not move it.
  const start = changes[rise].time - 2.5 * step;
  const rows = ["", ""];
  let next = Math.max(1, changes.findIndex(({ time }) => time > start));
  for (let column = 1; column <= COLUMNS && next < changes.length; column++) {
    const levels = [changes[next - 1].level];
    while (changes[next]?.time < start + column * step) levels.push(changes[next++].level);
    [...glyphs(levels)].forEach((glyph, row) => rows[row] += glyph);
  }
  return `${rows[0].trimEnd()}\n${rows[1]}  ${withPrefix(rows[1].length * step, "s", 3)}`;
}

/** The carrier's periods: a row for each length where they are few. Empty where all are alike. */
export function drawPeriods({ periods }: Sketch): string {
  if (periods.length < 2) return "";
  const bins = binPeriods(periods, HISTOGRAM_ROWS), [{ from: least }, { from: second }] = bins;
  const digits = Math.min(15, Math.max(4, Math.ceil(Math.log10(least / (second - least))) + 2));
  const text = formatHistogram(bins, (seconds) => withPrefix(seconds, "s", digits));
  return bins[0].to > least ? text : text.replace(/^.*– {2}/gm, "");
}
