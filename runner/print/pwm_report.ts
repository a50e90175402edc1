import type { PwmTiming } from "../../hw/waveform/analyser.ts";
import { table, withPrefix } from "./text.ts";

export function formatPwmTiming({ periods, frequency, duty, period, high }: PwmTiming): string {
  const range = ({ min, max }: { min: number; max: number }) =>
    `${withPrefix(min, "s", 6)} to ${withPrefix(max, "s", 6)}`;
  return table([
    ["frequency", `${frequency.toFixed(3)} Hz over ${periods} periods`],
    ["duty", `${(duty * 100).toFixed(2)}%`],
    ["period", range(period)],
    ["high", range(high)],
  ]);
}
