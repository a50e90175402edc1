import { toCsv } from "../../base/csv.ts";
import { figure, percent, withPrefix } from "../../base/format.ts";
import { indent, plain } from "../../base/text.ts";
import type { Latency, LinkInterval, LinkResult } from "../../hw/link_bench/result.ts";
import { formatHistogram } from "../../terminal/histogram.ts";
import { paint } from "../../terminal/style.ts";
import { table } from "../../terminal/table.ts";

/** More intervals than this are shown as their range alone. */
const INTERVALS_LISTED = 20;

const time = (seconds: number) => withPrefix(seconds, "s");
const rate = (bytesPerSecond: number) => withPrefix(bytesPerSecond, "B/s");

function describeLink({ device, farEnd, clock }: LinkResult): string {
  return plain(`${device}, far end: ${farEnd ?? "unknown"}, ${clock} clock`);
}

function describeBaud({ baud, actualBaud }: LinkResult): string {
  return figure(baud) + (actualBaud === baud ? "" : ` (really ${figure(actualBaud)})`);
}

function describeRate(result: LinkResult): string {
  const { lineShare, lineLimit } = result;
  return [
    rate(result.bytesPerSecond) + (result.confirmed ? "" : " (unconfirmed)"),
    withPrefix(result.bitsPerSecond, "bit/s"),
    ...lineShare === null ? [] : [`${percent(lineShare)} of the line's ${rate(lineLimit!)}`],
  ].join(", ");
}

function describeDamage({ lost, corrupted, extra, confirmed }: LinkResult): string {
  if (!confirmed) return "unknown";
  const text = `${figure(lost)} lost, ${figure(corrupted)} corrupted, ${figure(extra)} extra`;
  return lost + corrupted + extra > 0 ? paint("red", text) : text;
}

export function describeLatency(latency: Latency): string {
  return (["min", "p50", "p90", "p99", "max"] as const)
    .map((name) => `${name} ${time(latency[name])}`).join(", ");
}

export function formatIntervals(intervals: readonly LinkInterval[]): string {
  if (intervals.length > INTERVALS_LISTED) {
    const rates = intervals.map(({ bytesPerSecond }) => bytesPerSecond);
    return `${rates.length} intervals, from ${rate(Math.min(...rates))} to ${
      rate(Math.max(...rates))
    }`;
  }
  const rows = intervals.map(({ start, end, bytes, bytesPerSecond }) => [
    `${start.toFixed(2)}–${end.toFixed(2)} s`,
    `${figure(bytes)} B`,
    rate(bytesPerSecond),
  ]);
  return table(rows, [0, 1, 2]);
}

export function formatLinkResult(result: LinkResult): string {
  const { latency, intervals, packet, window } = result;
  const knowsLine = result.lineLimit !== null;
  const summary = table([
    ["link", describeLink(result)],
    [
      "test",
      [
        result.mode,
        ...knowsLine ? [`${describeBaud(result)} baud ${result.framing}`] : [],
        ...packet === null ? [] : [`${figure(packet)} B a packet`],
        ...window === null ? [] : [`up to ${figure(window)} B in flight`],
      ].join(", "),
    ],
    ...latency
      ? [["latency", describeLatency(latency)], [
        "trips",
        `${figure(latency.count)}, ${figure(Math.round(latency.count / result.seconds))} a second`,
      ]]
      : [["rate", describeRate(result)]],
    [
      "bytes",
      `${figure(result.bytesSent)} sent` +
      (result.confirmed ? `, ${figure(result.bytesReceived)} received` : "") +
      ` in ${time(result.seconds)}`,
    ],
    ["damage", describeDamage(result)],
    ...result.notes.map((note) => ["note", paint("yellow", plain(note))]),
  ]);
  if (latency) return `${summary}\n\n${indent(formatHistogram(latency.histogram, time))}`;
  return intervals.length > 1 ? `${summary}\n\n${indent(formatIntervals(intervals))}` : summary;
}

/** What tells one run of a sweep from the others. */
export function nameRun({ mode, baud, framing, packet }: LinkResult): string {
  const packets = packet === null ? "" : `, ${packet} B a packet`;
  return `${mode} at ${baud} baud${framing === "8N1" ? "" : ` ${framing}`}${packets}`;
}

export function formatLinkSweep(results: readonly LinkResult[]): string {
  const timed = results[0].mode === "latency";
  const percentiles = ["min", "p50", "p99", "max"] as const;
  const head = [
    "baud",
    "packet",
    ...timed ? percentiles : ["rate", "of line"],
    "lost",
    "corrupted",
    "extra",
  ];
  const rows = results.map((result) => [
    describeBaud(result),
    result.packet === null ? "any" : figure(result.packet),
    ...timed
      ? percentiles.map((name) => result.latency ? time(result.latency[name]) : "–")
      : [rate(result.bytesPerSecond), result.lineShare === null ? "–" : percent(result.lineShare)],
    ...[result.lost, result.corrupted, result.extra].map((count) =>
      result.confirmed ? figure(count) : "–"
    ),
  ]);
  const notes = [...new Set(results.flatMap((result) => result.notes))].map((note) => {
    const where = results.filter((result) => result.notes.includes(note));
    const scope = where.length === results.length ? "" : ` (${where.map(nameRun).join("; ")})`;
    return `note  ${paint("yellow", plain(note))}${scope}`;
  });
  return [
    `${results[0].mode}, ${results[0].framing}: ${describeLink(results[0])}`,
    table([head, ...rows], head.map((_, column) => column)),
    notes.join("\n"),
  ].filter(Boolean).join("\n\n");
}

const CSV_FIELDS = [
  ...["device", "mode", "clock", "baud", "actualBaud", "framing", "packet", "ended", "seconds"],
  ...["bytesSent", "bytesReceived", "bytesPerSecond", "lineShare", "lost", "corrupted", "extra"],
] as const satisfies readonly (keyof LinkResult)[];
const CSV_LATENCIES = ["min", "p50", "p90", "p99", "max"] as const;

/** A row for each run. */
export function linkResultsToCsv(results: readonly LinkResult[]): string {
  return toCsv([
    [...CSV_FIELDS, ...CSV_LATENCIES.map((name) => `latency.${name}`), "notes"],
    ...results.map((result) => [
      ...CSV_FIELDS.map((field) => result[field]),
      ...CSV_LATENCIES.map((name) => result.latency?.[name]),
      result.notes.join(" "),
    ]),
  ]);
}

/** A row for each interval of each run. */
export function linkIntervalsToCsv(results: readonly LinkResult[]): string {
  return toCsv([
    ["baud", "packet", "start", "end", "bytes", "bytesPerSecond"],
    ...results.flatMap(({ baud, packet, intervals }) =>
      intervals.map((one) => [baud, packet, one.start, one.end, one.bytes, one.bytesPerSecond])
    ),
  ]);
}
