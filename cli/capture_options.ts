// What `pwm` and `decode` share about reading a capture file.
import { InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { UsageError } from "../base/errors.ts";
import { toSampleRate } from "../base/units.ts";
import { toMoment } from "../hw/signals/captures/stretch.ts";

/** Two million bytes of SPI. At 8 bytes an edge, a list of them still fits Deno's heap. */
export const EDGE_LIMIT = 40e6;

/** A number that may end in volts or degrees, or have a decimal comma. */
export function decimal(text: string): number {
  const digits = text.replace(/\s*[V°]$/i, "").replace(",", ".");
  if (digits.trim() !== "" && Number.isFinite(+digits)) return +digits;
  throw new InvalidArgumentError("Give a number, such as 1.5.");
}

function levels(text: string): [number, number] {
  const [low, high = low, ...more] = text.split("..").map(decimal);
  if (low <= high && more.length === 0) return [low, high];
  throw new InvalidArgumentError("Write it like 1.65 or 0.8..2.");
}

export const sampleRateOption = (description = "for a file that has no time base") =>
  new Option("--sample-rate <hertz>", description)
    .argParser((text) => toSampleRate(text));

export const thresholdOption = () =>
  new Option("--threshold <volts>", "LEVEL or LOW..HIGH (default: 40% and 60% of the range)")
    .argParser(levels);

export const fromOption = () =>
  new Option("--from <time>", "start at this time on the file's own clock, such as -2ms")
    .argParser((text) => toMoment(text));

export const toOption = () =>
  new Option("--to <time>", "stop at this time").argParser((text) => toMoment(text));

function isSameFile(a: string, b: string): boolean {
  try {
    return Deno.realPathSync(a) === Deno.realPathSync(b);
  } catch {
    return a === b;
  }
}

/** Refuses an output that is the capture, or another output. The keys are the flags. */
export function checkOutputs(capture: string, outputs: Record<string, string | undefined>): void {
  const taken = [[capture, "the capture itself"]];
  for (const [flag, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    const [, what] = taken.find(([other]) => isSameFile(other, path)) ?? [];
    if (what) {
      throw new UsageError(`Cannot write ${path}: it is ${what}\nGive --${flag} another name.`);
    }
    taken.push([path, `the file of --${flag}`]);
  }
}
