import { figure, withPrefix } from "../../base/format.ts";
import { plain } from "../../base/text.ts";
import type { UsbResult } from "../../hw/usb/benchmark.ts";
import { hex } from "../../hw/usb/device.ts";
import type { UsbRun } from "../../hw/usb/runs.ts";
import { paint } from "../../terminal/style.ts";
import { table } from "../../terminal/table.ts";
import { formatIntervals } from "./link_report.ts";

function describeRate({ bytesPerSecond, endpoints }: UsbRun, busLimit: number | null): string {
  // In a loop, each byte crosses the bus twice.
  const share = bytesPerSecond * endpoints.length / (busLimit ?? NaN);
  return [
    withPrefix(bytesPerSecond, "B/s"),
    withPrefix(8 * bytesPerSecond, "bit/s"),
    ...share <= 1 ? [`${(100 * share).toFixed(1)}% of the bus`] : [],
  ].join(", ");
}

function describeCheck(run: UsbRun): string {
  const { lines, stream } = run;
  if (lines) {
    const text = `${figure(lines.lost)} lost, ${figure(lines.damaged)} damaged`;
    const faults = lines.lost + lines.damaged > 0 ? paint("red", text) : text;
    return `${figure(lines.count)} numbered lines: ${faults}`;
  }
  const counts = (["lost", "corrupted", "extra"] as const).filter((kind) => run[kind] !== null);
  const unchecked = stream ? plain(`not checked: ${stream.sample}`) : "not checked";
  if (counts.length === 0) return run.pattern ? `pattern ${run.pattern}` : unchecked;
  const text = counts.map((kind) => `${figure(run[kind]!)} ${kind}`).join(", ");
  const name = stream?.description ?? `pattern ${run.pattern}`;
  return `${name}: ${counts.some((kind) => run[kind]) ? paint("red", text) : text}`;
}

export function formatUsbResult(result: UsbResult): string {
  const { device, name, speed, clock, size, depth, runs, notes } = result;
  const about = [`${device} ${name ?? ""}`.trim(), speed && `${speed} speed`, `${clock} clock`];
  return table([
    ["device", plain(about.filter(Boolean).join(", "))],
    ["test", `interface ${result.interface}, transfers of ${figure(size)} B, ${depth} in flight`],
    ...runs.flatMap((run) => {
      const endpoints = run.endpoints.map((address) => `0x${hex(address, 2)}`).join(" to ");
      const moved = `${figure(run.bytes)} B in ${withPrefix(run.seconds, "s")} on ${endpoints}`;
      return [
        [run.direction, describeRate(run, result.busLimit)],
        ["", `${moved}, ${describeCheck(run)}`],
        ...run.intervals.length > 1
          ? formatIntervals(run.intervals).split("\n").map((row) => ["", paint("dim", row)])
          : [],
      ];
    }),
    ...notes.map((note) => ["note", paint("yellow", plain(note))]),
  ]);
}
