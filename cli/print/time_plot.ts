// Duty and frequency against time, for the terminal.
import { percent } from "../../base/format.ts";
import { indent, plain } from "../../base/text.ts";
import type { ChannelPeriods, Period } from "../../hw/signals/waveform/periods.ts";
import type { Span } from "../../hw/signals/waveform/trace.ts";
import { paint } from "../../terminal/style.ts";
import { hertz, seconds } from "./pwm_report.ts";

const COLUMNS = 64;
const ROWS = 6;
const LABEL_WIDTH = 12;
/** By which halves of a cell are filled: 1 is the lower, and 2 the upper. */
const HALVES = " ▄▀█";

interface Quantity {
  readonly name: string;
  of(period: Period): number;
  format(value: number): string;
}

const QUANTITIES: Quantity[] = [
  { name: "duty", of: ({ high, period }) => high / period, format: (duty) => percent(duty, 2) },
  { name: "frequency", of: ({ period }) => +(1 / period).toPrecision(9), format: hertz },
];

function columnAt(time: number, { start, end }: Span): number {
  return Math.max(0, Math.min(COLUMNS - 1, Math.floor((time - start) / (end - start) * COLUMNS)));
}

/** A column spans the least and the greatest of its periods, so that no single one can hide. */
function drawQuantity(periods: readonly Period[], { name, of, format }: Quantity, span: Span) {
  const lows = new Array<number>(COLUMNS).fill(Infinity), highs = lows.map(() => -Infinity);
  for (const period of periods) {
    const value = of(period), first = columnAt(period.start, span);
    const last = Math.max(first, columnAt(period.start + period.period, span) - 1);
    for (let column = first; column <= last; column++) {
      lows[column] = Math.min(lows[column], value);
      highs[column] = Math.max(highs[column], value);
    }
  }
  const least = Math.min(...lows), most = Math.max(...highs);
  const rows = format(least) === format(most) ? 1 : ROWS;
  const half = (value: number) =>
    rows === 1 ? 0 : Math.round((value - least) / (most - least) * (2 * rows - 1));
  const lines = Array.from({ length: rows }, (_, line) => {
    const row = rows - 1 - line;
    const cells = lows.map((low, column) => {
      const filled = (at: number) => low < Infinity && half(low) <= at && at <= half(highs[column]);
      return HALVES[+filled(2 * row) + 2 * +filled(2 * row + 1)];
    });
    const label = line === 0 ? format(most) : row === 0 ? format(least) : "";
    return `${label.padStart(LABEL_WIDTH)} ${label ? "┤" : "│"}${cells.join("")}`.trimEnd();
  });
  return [name, ...lines].join("\n");
}

function drawAxis({ pauses, glitches }: ChannelPeriods, span: Span): string {
  const marks = new Array<string>(COLUMNS).fill("─");
  for (const { start, end } of pauses) {
    marks.fill("p", columnAt(start, span), columnAt(end, span) + 1);
  }
  for (const { start } of glitches) marks[columnAt(start, span)] = "g";
  const [from, to] = [span.start, span.end].map((time) => seconds(time, 6));
  const key = [pauses.length > 0 && "p pause", glitches.length > 0 && "g glitch"].filter(Boolean);
  const margin = " ".repeat(LABEL_WIDTH + 1);
  const left = `${from}${key.length > 0 ? `   (${key.join(", ")})` : ""}`;
  return `${margin}└${marks.join("")}\n${margin} ${left}${to.padStart(COLUMNS - left.length)}`;
}

/** The period that lies furthest outside the two beside it. In a smooth fade none does. */
function describeOddest(periods: readonly Period[], { name, of, format }: Quantity): string[] {
  let oddest = 0, furthest = 0;
  for (let at = 1; at + 1 < periods.length; at++) {
    const before = of(periods[at - 1]), value = of(periods[at]), after = of(periods[at + 1]);
    const outside = Math.max(value - Math.max(before, after), Math.min(before, after) - value);
    if (outside > furthest) [oddest, furthest] = [at, outside];
  }
  if (furthest === 0) return [];
  const [before, value, after] = periods.slice(oddest - 1, oddest + 2).map(of).map(format);
  if (value === before || value === after) return [];
  const time = seconds(periods[oddest].start, 7);
  return [`The oddest ${name} is ${value} at ${time}, between ${before} and ${after}.`];
}

/** Pauses are marked on the axis, and left out of the curves. Empty without a period. */
export function drawOverTime(channel: ChannelPeriods, span: Span): string {
  const carrier = channel.periods.filter(({ pause }) => !pause);
  if (carrier.length === 0) return "";
  const lines = [
    ...QUANTITIES.map((quantity) => drawQuantity(carrier, quantity, span)),
    drawAxis(channel, span),
    ...QUANTITIES.flatMap((quantity) => describeOddest(carrier, quantity)),
  ];
  return `${paint("bold", `${plain(channel.name)} over time`)}\n${indent(lines.join("\n"))}`;
}
