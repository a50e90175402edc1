import { counted, figure, percent, withPrefix } from "../../base/format.ts";
import { indent, plain } from "../../base/text.ts";
import type { AnalysedChannel } from "../../hw/signals/waveform/analyse_trace.ts";
import { isLongRest, type PwmTiming } from "../../hw/signals/waveform/analyser.ts";
import type { Spread } from "../../hw/signals/waveform/running_stats.ts";
import type { Measurement } from "../../runner/measurement.ts";
import { paint } from "../../terminal/style.ts";
import { table } from "../../terminal/table.ts";
import { drawPeriods, drawWaveform } from "./waveform.ts";

/** More channels than this get a row each, and no block of their own. */
const DETAILED_CHANNELS = 3;

export function seconds(value: number, digits = 4): string {
  return value !== 0 && Math.abs(value) < 1e-9
    ? `${+(value * 1e12).toPrecision(digits)} ps`
    : withPrefix(value, "s", digits);
}

export function hertz(value: number): string {
  return value > 0 && value < 1 ? `${+value.toPrecision(6)} Hz` : withPrefix(value, "Hz", 6);
}

function spread({ min, median, mean, max }: Spread): string {
  if (min === max) return seconds(min, 6);
  const [a, b, c, d] = [min, max, median, mean].map((value) => seconds(value, 6));
  return `${a} to ${b}, ${Number.isNaN(median) ? "" : `median ${c}, `}mean ${d}`;
}

function withoutPeriod({ stuck, edges }: PwmTiming): string {
  if (stuck) return stuck === "unknown" ? "never a known level" : `stuck ${stuck}`;
  return `${counted(edges, "edge")}, no complete period`;
}

/** A line that starts late or stops early looks healthy in every figure of its periods. */
function rests(timing: PwmTiming): string[][] {
  const ends = [[timing.quiet.before, "first"], [timing.quiet.after, "last"]] as const;
  const long = ends.filter(([time]) => isLongRest(timing, time))
    .map(([time, end]) => `the ${end} ${seconds(time)}`);
  return long.length > 0 ? [["no edges", `in ${long.join(" and ")}`]] : [];
}

export function formatPwmTiming(timing: PwmTiming): string {
  const { periods, jitter, glitches, pauses } = timing;
  const narrowest = glitches.count > 0
    ? `; the narrowest pulse is ${seconds(glitches.narrowest!)}, at ${seconds(glitches.at!, 7)}`
    : "";
  const glitchRow = ["glitches", figure(glitches.count) + narrowest];
  if (periods === 0) return withoutPeriod(timing) + (narrowest && `\n${table([glitchRow])}`);
  const longest = pauses.count > 0
    ? `, ${seconds(pauses.total)} in all; the longest is ${seconds(pauses.longest)}, ` +
      `at ${seconds(pauses.at!, 7)}`
    : "";
  return table([
    ["frequency", `${hertz(timing.frequency)} over ${counted(periods - pauses.count, "period")}`],
    ["duty", percent(timing.duty, 2)],
    ["period", spread(timing.period)],
    ["high", spread(timing.high)],
    [
      "jitter",
      `${seconds(jitter.rms)} RMS, ${seconds(jitter.peakToPeak)} peak to peak, ` +
      `${seconds(jitter.cycleToCycle)} cycle to cycle`,
    ],
    glitchRow,
    ["pauses", figure(pauses.count) + longest],
    ...rests(timing),
  ]);
}

function formatChannel({ timing, sketch }: AnalysedChannel): string {
  const parts = [formatPwmTiming(timing), drawWaveform(sketch, timing), drawPeriods(sketch)];
  return `${paint("bold", plain(timing.name))}\n${indent(parts.filter(Boolean).join("\n\n"))}`;
}

function formatOverview(channels: readonly AnalysedChannel[]): string {
  const rows = channels.map(({ timing }) => [
    plain(timing.name),
    hertz(timing.frequency),
    percent(timing.duty, 2),
    figure(timing.periods),
    seconds(timing.jitter.rms),
    figure(timing.glitches.count),
    figure(timing.pauses.count),
  ]);
  const heading = ["channel", "frequency", "duty", "periods", "RMS jitter", "glitches", "pauses"];
  return `${table([heading, ...rows], [1, 2, 3, 4, 5, 6])}\n` +
    paint("dim", "--channel NAME shows one in full.");
}

/** `inFull` gives every channel its block, however many there are. `plots` follows them. */
export function formatChannels(
  channels: readonly AnalysedChannel[],
  inFull: boolean,
  plots = "",
): string {
  if (inFull || channels.length === 1) {
    return [...channels.map(formatChannel), plots].filter(Boolean).join("\n\n");
  }
  const running = channels.filter(({ timing }) => timing.periods > 0);
  const others = Map.groupBy(
    channels.map(({ timing }) => timing).filter(({ periods }) => periods === 0),
    (timing) => timing.stuck ? withoutPeriod(timing) : "no complete period",
  );
  return [
    ...running.length > DETAILED_CHANNELS ? [formatOverview(running)] : running.map(formatChannel),
    [...others].map(([state, timings]) =>
      `${state}: ${timings.map(({ name }) => plain(name)).join(", ")}`
    ).join("\n"),
    plots,
  ].filter(Boolean).join("\n\n");
}

/** Each missed limit, or that all were met; empty where there were none. */
export function formatVerdict(limits: readonly (Measurement & { subject: string })[]): string {
  const misses = limits.filter(({ passed }) => !passed).map((miss) => {
    const { subject, name, value, unit, min = -Infinity, max = Infinity } = miss;
    const inUnit = (amount: number) =>
      unit === "s"
        ? seconds(amount, 6)
        : unit === "Hz"
        ? hertz(amount)
        : name === "glitches"
        ? figure(amount)
        : `${figure(amount * 100)}%`;
    const why = Number.isNaN(value)
      ? "cannot be measured without a period"
      : `${inUnit(value)}, ${value < min ? `under ${inUnit(min)}` : `over ${inUnit(max)}`}`;
    return `${paint("red", "FAIL")} ${plain(subject)}: ${name} ${why}`;
  });
  if (misses.length > 0 || limits.length === 0) return misses.join("\n");
  return `${paint("green", "PASS")} ${counted(limits.length, "figure")} within limits`;
}
