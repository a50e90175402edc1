// Value change dumps (IEEE 1364, section 18), which PulseView, GTKWave and sigrok-cli open.
import { checkIs } from "../../../base/checks.ts";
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

/** Every channel's changes in order of time. A trace can hold millions, so the lists are typed. */
function* changesOf({ start, channels }: Trace): Generator<[time: number, line: string]> {
  const most = channels.reduce(
    (sum, { edges, unknown = [] }) => sum + 1 + edges.length + 2 * unknown.length,
    0,
  );
  const lines = channels.flatMap((_, index) => [..."01x"].map((v) => v + identifier(index)));
  const times = new Float64Array(most), lineOf = new Uint32Array(most);
  let count = 0;
  const runs = channels.map((channel, index) => {
    const from = count;
    replay(channel, start, {
      change(time, level) {
        times[count] = time;
        lineOf[count++] = 3 * index + (level === undefined ? 2 : +level);
      },
    });
    return { from, to: count };
  });
  for (const at of merged(runs, times)) yield [times[at], lines[lineOf[at]]];
}

/** The indices of sorted runs of `times`, in order of time. The earlier run wins a tie. */
function* merged(runs: { from: number; to: number }[], times: Float64Array): Generator<number> {
  if (runs.length < 2) {
    for (const { from, to } of runs) for (let at = from; at < to; at++) yield at;
    return;
  }
  const half = runs.length >> 1, right = merged(runs.slice(half), times);
  let waiting = right.next();
  for (const at of merged(runs.slice(0, half), times)) {
    for (; !waiting.done && times[waiting.value] < times[at]; waiting = right.next()) {
      yield waiting.value;
    }
    yield at;
  }
  for (; !waiting.done; waiting = right.next()) yield waiting.value;
}

/** The file's text in blocks: millions of short strings take several times their text's memory. */
export function* vcdBlocks(trace: Trace): Generator<string> {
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
  let now = -1;
  for (const [time, line] of changesOf(trace)) {
    if (text.length >= BLOCK_LINES) yield text.splice(0).join("\n") + "\n";
    if (tick(time) > now) text.push(`#${BigInt(now = tick(time))}`);
    text.push(line);
  }
  if (tick(trace.end) > now) text.push(`#${BigInt(tick(trace.end))}`);
  yield text.join("\n") + "\n";
}

/** The trace as a VCD file whose time 0 is the trace's start. Spaces in names become `_`. */
export function toVcd(trace: Trace): string {
  checkIs("a trace", trace, "channels", "await board.trace(pins, time)");
  return [...vcdBlocks(trace)].join("");
}
