// What `decode --dashboard` shows: each line of a bus, with what it carried over its edges.
import { toHex } from "../../base/format.ts";
import type { BusError, DecodedItem } from "../../hw/signals/decoders/decoding.ts";
import type { I2cByte } from "../../hw/signals/decoders/i2c.ts";
import type { Span, Trace } from "../../hw/signals/waveform/trace.ts";
import { edgesLane, itemsLane, type Lane, type Marks } from "../../web/capture/lanes.ts";
import type { ShownCapture } from "../../web/capture/open_capture.ts";
import { spansOf } from "../../web/capture/spans.ts";
import { firstChannels } from "../capture_viewer.ts";
import { factsOf, hex } from "../print/decode_report.ts";
import type { AnyDecoding } from "./decode_file.ts";

const ERROR_NOUNS: Record<BusError["kind"], string> = {
  framing: "framing error",
  parity: "parity error",
  break: "break",
  glitch: "glitch",
  nack: "missing acknowledge",
  timing: "timing error",
  partial: "partial word",
};

/** A rest as long as so many items is a pause. */
const PAUSE_ITEMS = 2;

function marksOf({ items, errors }: AnyDecoding, trace: Trace): Marks[] {
  const pauses: Span[] = [];
  for (let at = 1; at < items.length; at++) {
    const { start, end } = items[at - 1], next = items[at].start;
    if (next - end >= PAUSE_ITEMS * (end - start)) pauses.push({ start: end, end: next });
  }
  const usual = items.length > 0 ? items[0].end - items[0].start : trace.resolution;
  const faults = [...Map.groupBy(errors, ({ kind }) => kind)].map(([kind, all]): Marks => (
    { noun: ERROR_NOUNS[kind], tone: "bad", spans: spansOf(all), usual }
  ));
  return [...faults, { noun: "pause", tone: "warn", spans: spansOf(pauses), usual }];
}

function serialLabels({ value }: DecodedItem, bits: number): string[] {
  const digits = hex(value, bits);
  const text = value >= 32 && value < 127
    ? `'${String.fromCharCode(value)}'`
    : { 9: "\\t", 10: "\\n", 13: "\\r" }[value];
  return text ? [`${digits} ${text}`, digits] : [digits];
}

function i2cLabels({ kind, value, acknowledged }: I2cByte, isLowAddress: boolean): string[] {
  const answer = acknowledged ? "ACK" : "NACK";
  if (kind !== "address" || isLowAddress) return [`${kind} ${hex(value)} ${answer}`, hex(value)];
  const address = hex(value >> 1), [word, letter] = value & 1 ? ["read", "R"] : ["write", "W"];
  return [`address ${address} ${word} ${answer}`, `${address} ${letter}`, address];
}

/** The lane of what one role's line carried. Nothing for a clock or a select line. */
function carriedBy(role: string, name: string, decoding: AnyDecoding): Lane | undefined {
  if (role === "clock" || role === "select") return undefined;
  const lane = (aspect: string, look: Parameters<typeof itemsLane>[2]) =>
    itemsLane({ name, aspect }, spansOf(decoding.items), look);
  if ("baud" in decoding) {
    const bits = Math.max(8, parseInt(decoding.framing));
    return lane("bytes", (at) => [serialLabels(decoding.items[at], bits)]);
  }
  if ("mode" in decoding) {
    return lane("words", (at) => {
      const { value, miso = value } = decoding.items[at];
      return [[hex(role === "miso" ? miso : value, decoding.bits)]];
    });
  }
  if ("frames" in decoding) {
    return lane("colours", (at) => {
      const { value } = decoding.items[at];
      return [[toHex(value)], toHex(value & 0xffffff)];
    });
  }
  const { items } = decoding;
  // A write to 11110xx is followed by the low byte of a 10-bit address.
  const opensTenBits = (byte?: I2cByte) => byte?.kind === "address" && (byte.value & 0xf9) === 0xf0;
  return lane("bytes", (at) => [i2cLabels(items[at], opensTenBits(items[at - 1]))]);
}

function lanesOf(decoding: AnyDecoding, trace: Trace): Lane[] {
  const { lines } = decoding, roles = Object.entries(lines);
  const marked = lines.data ?? lines.mosi ?? lines.miso;
  return roles.flatMap(([role, name]) => {
    const channel = trace.channels.find((channel) => channel.name === name)!;
    const marks = name === marked ? marksOf(decoding, trace) : [];
    const edges = edgesLane(channel, roles.length > 1 ? role : "edges", marks);
    return [carriedBy(role, name, decoding) ?? [], edges].flat();
  });
}

/** `about` has the lines that the terminal prints above and below the decodings. */
export function busInViewer(
  trace: Trace,
  decodings: readonly AnyDecoding[],
  about: Pick<ShownCapture, "name" | "facts" | "notes">,
): ShownCapture {
  const { shown, notes } = firstChannels(decodings);
  const found = shown.flatMap((decoding) => {
    const line = shown.length > 1 ? `${decoding.lines.data} ` : "";
    return factsOf(decoding).map(([name, text]) => `${line}${name}: ${text}`);
  });
  return {
    name: about.name,
    trace,
    lanes: shown.flatMap((decoding) => lanesOf(decoding, trace)),
    facts: [...about.facts, ...found],
    notes: [...about.notes, ...notes],
  };
}
