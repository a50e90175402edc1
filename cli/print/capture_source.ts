// How a capture file was read: its format, its time base and its thresholds.
import { figure } from "../../base/format.ts";
import { FORMATS } from "../../hw/signals/captures/formats.ts";
import type { CaptureFormat } from "../../hw/signals/captures/reader.ts";
import type { ThresholdSource, UsedThresholds } from "../../hw/signals/captures/threshold.ts";
import { seconds } from "./pwm_report.ts";

interface Source {
  readonly format: CaptureFormat;
  readonly timeBase: string;
  readonly start: number;
  readonly duration: number;
  readonly resolution: number;
}

const THRESHOLD_SOURCES: Record<ThresholdSource, string> = {
  given: "as given",
  range: "which are 40% and 60% of its range",
  steps: "which are more than an ADC step apart",
  flat: "since it has one value only",
};

export function describeSource(file: string, source: Source): string {
  const { format, timeBase, start, duration, resolution } = source;
  const from = start === 0 ? "" : ` from ${seconds(start, 7)},`;
  return `${file}: ${FORMATS[format].title}, ${seconds(duration)}${from} in steps of ` +
    `${seconds(resolution)}, timed by ${timeBase}`;
}

export function describeAnalog(name: string, used: UsedThresholds): string {
  const { thresholds: { low, high }, thresholdsFrom } = used;
  return `${name} is analog: low at ${figure(low)}, high at ${figure(high)}, ` +
    `${THRESHOLD_SOURCES[thresholdsFrom]}.`;
}
