// Value change dumps (IEEE 1364, section 18), which PulseView, GTKWave and sigrok-cli open.
import { replay, type Trace } from "./trace.ts";

const UNITS = ["s", "ms", "us", "ns", "ps", "fs"];
const BLOCK_LINES = 4096;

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

/** Every channel's levels, as parallel lists: a trace can hold millions. */
function changesOf({ start, channels }: Trace, tick: (seconds: number) => number) {
  const ticks: number[] = [];
  const lines: string[] = [];
  for (const [index, channel] of channels.entries()) {
    const [low, high, unknown] = [..."01x"].map((value) => value + identifier(index));
    replay(channel, start, {
      change(time, level) {
        ticks.push(tick(time));
        lines.push(level === undefined ? unknown : level ? high : low);
      },
    });
  }
  return { ticks, lines };
}

/** The trace as a VCD file whose time 0 is the trace's start. Spaces in names become `_`. */
export function toVcd(trace: Trace): string {
  const decimals = decimalsFor(trace.resolution);
  const unit = Math.ceil(decimals / 3);
  const tick = (seconds: number) => Math.round((seconds - trace.start) * 10 ** decimals);
  const text = [
    "$version gridbench $end",
    `$comment ${trace.clock} clock $end`,
    `$timescale ${10 ** (unit * 3 - decimals)} ${UNITS[unit]} $end`,
    "$scope module gridbench $end",
    ...trace.channels.map(({ name }, i) =>
      `$var wire 1 ${identifier(i)} ${name.replace(/[\s\p{Cc}$]/gu, "_") || "_"} $end`
    ),
    "$upscope $end",
    "$enddefinitions $end",
  ];
  const { ticks, lines } = changesOf(trace, tick);
  const blocks = [];
  let now = -1;
  for (const index of [...ticks.keys()].sort((a, b) => ticks[a] - ticks[b])) {
    // Millions of short strings take several times the memory of the text that they make.
    if (text.length >= BLOCK_LINES) blocks.push(text.splice(0).join("\n"));
    if (ticks[index] > now) text.push(`#${BigInt(now = ticks[index])}`);
    text.push(lines[index]);
  }
  if (tick(trace.end) > now) text.push(`#${BigInt(tick(trace.end))}`);
  return [...blocks, ...text, ""].join("\n");
}
