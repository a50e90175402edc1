// What `decode` prints about one bus.
import { counted, figure, percent, withPrefix } from "../../base/format.ts";
import { indent, plain } from "../../base/text.ts";
import type { Decoding } from "../../hw/signals/decoders/decoding.ts";
import type { I2cDecoding } from "../../hw/signals/decoders/i2c.ts";
import type { SpiDecoding } from "../../hw/signals/decoders/spi.ts";
import type { UartDecoding } from "../../hw/signals/decoders/uart.ts";
import type { Ws2812Decoding } from "../../hw/signals/decoders/ws2812.ts";
import { paint } from "../../terminal/style.ts";
import type { AnyDecoding } from "../decode/decode_file.ts";
import { hertz, seconds } from "./pwm_report.ts";

const SHOWN_ROWS = 24;
const SHOWN_ERRORS = 8;
const ROW_BYTES = 16;
const ROW_COLOURS = 8;
const TIME_WIDTH = 13;

/** A protocol's own facts, and its data as rows that are made only when they are shown. */
interface View {
  readonly facts: string[][];
  readonly rows: Iterable<[time: number | undefined, text: string]>;
}

/** With as many digits as the bits need. */
export const hex = (value: number, bits = 8): string =>
  value.toString(16).padStart(Math.ceil(bits / 4), "0");
const source = (from: "given" | "edges") => from === "given" ? "as given" : "found from the edges";

/** Long data as rows, of which the first has the time and the label. */
function* wrapped(time: number | undefined, label: string, words: string[], perRow = ROW_BYTES) {
  for (let at = 0; at === 0 || at < words.length; at += perRow) {
    const text = (at === 0 ? label : " ".repeat(label.length)) +
      words.slice(at, at + perRow).join(" ");
    yield [at === 0 ? time : undefined, text] as [number | undefined, string];
  }
}

function uartView({ baud, baudFrom, measuredBaud, framing, items }: UartDecoding): View {
  const off = measuredBaud && measuredBaud / baud - 1;
  const measured = off && Math.abs(off) >= 0.001
    ? `; the sender runs at ${figure(Math.round(measuredBaud))}, ${percent(Math.abs(off))} ` +
      (off > 0 ? "fast" : "slow")
    : "";
  const bits = Math.max(8, parseInt(framing)), width = ROW_BYTES * (hex(0, bits).length + 1);
  function* rows(): View["rows"] {
    for (let at = 0; at < items.length;) {
      // A rest as long as two bytes starts a new row.
      const { start, end } = items[at], values = [items[at++].value];
      while (
        values.length < ROW_BYTES && items[at]?.start - items[at - 1].end < 2 * (end - start)
      ) {
        values.push(items[at++].value);
      }
      const text = values.map((value) =>
        value >= 32 && value < 127 ? String.fromCharCode(value) : "."
      );
      yield [
        start,
        values.map((value) => hex(value, bits)).join(" ").padEnd(width) + text.join(""),
      ];
    }
  }
  const facts = [["baud", `${figure(baud)}, ${source(baudFrom)}${measured}`], ["framing", framing]];
  return { facts, rows: rows() };
}

function spiView({ mode, modeFrom, bits, clockRate, transfers }: SpiDecoding): View {
  function* rows(): View["rows"] {
    for (const { start, mosi, miso } of transfers) {
      const words = (values: number[]) => values.map((value) => hex(value, bits));
      if (mosi.length > 0) yield* wrapped(start, "MOSI ", words(mosi));
      if (miso.length > 0) {
        yield* wrapped(mosi.length > 0 ? undefined : start, "MISO ", words(miso));
      }
    }
  }
  const facts = [
    ["mode", `${mode}, ${source(modeFrom)}`],
    ["clock", withPrefix(clockRate, "Hz")],
    ["transfers", `${figure(transfers.length)}, in words of ${counted(bits, "bit")}`],
  ];
  return { facts, rows: rows() };
}

function i2cView({ clockRate, transfers }: I2cDecoding): View {
  function* rows(): View["rows"] {
    for (const { start, address, read, acknowledged, bytes } of transfers) {
      const label = `0x${hex(address)} ${read ? "read " : "write"} ${
        acknowledged ? "" : "no answer "
      }`;
      yield* wrapped(start, label, bytes.map((byte) => hex(byte)));
    }
  }
  const facts = [["clock", hertz(+clockRate.toPrecision(4))], [
    "transfers",
    figure(transfers.length),
  ]];
  return { facts, rows: rows() };
}

function ws2812View({ frames, timing }: Ws2812Decoding): View {
  function* rows(): View["rows"] {
    for (const { start, colours } of frames) {
      yield* wrapped(start, "", colours.map((colour) => `#${hex(colour, 24)}`), ROW_COLOURS);
    }
  }
  const labels = { zero: "high for a 0", one: "high for a 1", bit: "a bit" } as const;
  const times = (["zero", "one", "bit"] as const).flatMap((kind) => {
    const range = new Set(Object.values(timing[kind] ?? {}).map((time) => seconds(time)));
    return range.size > 0 ? [[labels[kind], [...range].join(" to ")]] : [];
  });
  return { facts: [["frames", figure(frames.length)], ...times], rows: rows() };
}

function viewOf(decoding: AnyDecoding): View {
  if ("baud" in decoding) return uartView(decoding);
  if ("mode" in decoding) return spiView(decoding);
  return "frames" in decoding ? ws2812View(decoding) : i2cView(decoding);
}

function trafficFacts({ traffic, items, errors }: Decoding): string[][] {
  const { bytes, bytesPerSecond, capacity, idle, longestGap: gap } = traffic;
  const kinds = [...Map.groupBy(errors, ({ kind }) => kind)]
    .map(([kind, { length }]) => `${figure(length)} ${kind}`);
  const errorRow = ["errors", kinds.join(", ") || "0"];
  if (items.length === 0) return [["data", "none"], errorRow];
  const longest = gap &&
    `; the longest gap is ${seconds(gap.end - gap.start)}, at ${seconds(gap.start, 7)}`;
  return [
    ["data", `${counted(bytes, "byte")} in ${seconds(traffic.seconds)}`],
    [
      "throughput",
      `${withPrefix(bytesPerSecond, "B/s")}, of ${withPrefix(capacity, "B/s")} with no gaps`,
    ],
    ["idle", percent(idle) + (longest ?? "")],
    errorRow,
  ];
}

/** The settings that were used and the traffic, each as a name and a text. */
export function factsOf(decoding: AnyDecoding): string[][] {
  return [...viewOf(decoding).facts, ...trafficFacts(decoding)];
}

function listing(rows: View["rows"], most: number): string {
  const lines: string[] = [];
  for (const [time, text] of rows) {
    if (lines.length === most) return [...lines, paint("dim", "--all prints the rest.")].join("\n");
    // An item starts half a clock before an edge, which has more digits than it deserves.
    const label = time === undefined ? "" : seconds(+time.toFixed(10), 7);
    lines.push(`${label.padStart(TIME_WIDTH)}  ${text}`.trimEnd());
  }
  return lines.join("\n");
}

export function formatDecoding(decoding: AnyDecoding, all: boolean): string {
  const { rows } = viewOf(decoding), roles = Object.entries(decoding.lines);
  const heading = roles.map(([role, name]) => roles.length > 1 ? `${role} ${name}` : name).join(
    ", ",
  );
  const errors = decoding.errors.map((
    { start, kind },
  ): [number, string] => [start, `error: ${kind}`]);
  const parts = [
    factsOf(decoding).map(([name, text]) => `${name.padEnd(TIME_WIDTH)}  ${text}`)
      .join("\n"),
    listing(rows, all ? Infinity : SHOWN_ROWS),
    listing(errors, all ? Infinity : SHOWN_ERRORS),
  ];
  return `${paint("bold", plain(heading))}\n${indent(parts.filter(Boolean).join("\n\n"))}`;
}
