// Value change dumps (IEEE 1364, section 18), which PulseView, GTKWave and sigrok-cli open.
import type { Trace } from "./trace.ts";

const UNITS = ["s", "ms", "us", "ns", "ps", "fs"];

/** The number of decimals of a second that keeps every multiple of `resolution`, or 0.1% of it. */
function decimalsFor(resolution: number): number {
  for (let decimals = 0; decimals < 15; decimals++) {
    const steps = resolution * 10 ** decimals;
    if (steps >= 1000 || steps > 0.5 && Math.abs(steps - Math.round(steps)) < 1e-6) return decimals;
  }
  return 15;
}

/** Identifiers are written in the 94 printable characters. */
function identifier(index: number): string {
  const last = String.fromCharCode(33 + index % 94);
  return index < 94 ? last : identifier(Math.floor(index / 94) - 1) + last;
}

/** The trace as a VCD file whose time 0 is the trace's start. Spaces in names become `_`. */
export function toVcd({ clock, resolution, start, end, channels }: Trace): string {
  const decimals = decimalsFor(resolution);
  const unit = Math.ceil(decimals / 3);
  const tick = (seconds: number) => Math.round((seconds - start) * 10 ** decimals);
  const lines = [
    "$version gridbench $end",
    `$comment ${clock} clock $end`,
    `$timescale ${10 ** (unit * 3 - decimals)} ${UNITS[unit]} $end`,
    "$scope module gridbench $end",
    ...channels.map(({ name }, i) =>
      `$var wire 1 ${identifier(i)} ${name.replace(/[\s\p{Cc}$]/gu, "_") || "_"} $end`
    ),
    "$upscope $end",
    "$enddefinitions $end",
    "#0",
    ...channels.map(({ initial }, i) => `${+initial}${identifier(i)}`),
  ];
  const changes = channels.flatMap(({ initial, edges }, i) =>
    edges.map((time, n) => ({ at: tick(time), line: `${(+initial + n + 1) % 2}${identifier(i)}` }))
  ).sort((a, b) => a.at - b.at);
  let now = 0;
  for (const { at, line } of changes) {
    if (at > now) lines.push(`#${now = at}`);
    lines.push(line);
  }
  if (tick(end) > now) lines.push(`#${tick(end)}`);
  return lines.join("\n") + "\n";
}
