import { figure, percent, withPrefix } from "../../base/format.ts";
import type { CommandDelay } from "../../hw/pwm_bench/command_delay.ts";
import type { Linearity } from "../../hw/pwm_bench/linearity.ts";
import type { PulseJitter, ServoJitter } from "../../hw/pwm_bench/servo_jitter.ts";
import type { UpdateRate } from "../../hw/pwm_bench/update_rate.ts";
import { binValues, formatHistogram } from "../../terminal/histogram.ts";
import { table } from "../../terminal/table.ts";
import { hertz, seconds } from "./pwm_report.ts";

const signed = (share: number) => percent(share, 2).replace(/^(?!-|0\.00%)/, "+");
const perSecond = (rate: number) => `${figure(+rate.toPrecision(4))} a second`;

export function formatLinearity(result: Linearity): string {
  const points = result.points.map(({ commanded, measured, error }) => [
    percent(commanded, 2),
    percent(measured, 2),
    signed(error),
  ]);
  return `${table([["commanded", "measured", "error"], ...points], [0, 1, 2])}\n\n` + table([
    ["frequency", hertz(result.frequency)],
    ["largest error", `${percent(result.maxError, 2)} of full scale`],
    ["best line", `gain ${result.gain.toFixed(4)}, offset ${signed(result.offset)}`],
    ["linearity error", `${percent(result.linearityError, 2)} from that line`],
    ["monotonic", result.monotonic ? "yes" : "no"],
  ]);
}

export function formatCommandDelay({ frequency, delay, delays, uncertainty }: CommandDelay) {
  return table([
    ["frequency", hertz(frequency)],
    ["delay", `median ${seconds(delay.median)} over ${delays.length} commands`],
    ["range", `${seconds(delay.min)} to ${seconds(delay.max)}`],
    ...uncertainty > 0 ? [["uncertainty", `up to ${seconds(uncertainty)}`]] : [],
  ]) + `\n\n${formatHistogram(binValues(delays, 8), (value) => seconds(value, 3))}`;
}

export function formatUpdateRate(result: UpdateRate): string {
  const trials = result.trials.toSorted((a, b) => a.rate - b.rate)
    .map(({ rate, sent, seen }) => [perSecond(rate), figure(sent), figure(seen)]);
  return `${table([["tried", "levels set", "on the pin"], ...trials], [0, 1, 2])}\n\n` + table([
    ["frequency", hertz(result.frequency)],
    ["sustained", `${perSecond(result.updatesPerSecond)}, limited by the ${result.limitedBy}`],
    ["confirmed", `${perSecond(result.confirmedPerSecond)}, waiting for each answer`],
  ]);
}

export function formatServoJitter({ idle, loaded, bytesPerSecond }: ServoJitter): string {
  const row = (name: string, { pulses, width, peakToPeak, degrees }: PulseJitter) => [
    name,
    figure(pulses),
    seconds(width.mean, 6),
    seconds(width.stdev),
    seconds(peakToPeak),
    `${degrees.toFixed(2)}°`,
  ];
  const heading = ["link", "pulses", "mean width", "RMS jitter", "peak to peak", "as an angle"];
  return table([heading, row("idle", idle), row("loaded", loaded)], [1, 2, 3, 4, 5]) +
    `\n\nThe load was ${withPrefix(bytesPerSecond, "B/s")} to the board.`;
}
