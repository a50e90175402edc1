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
  return plain(`${device}, ${farEnd === null ? "" : `far end: ${farEnd}, `}${clock} clock`);
}

function nameMode({ mode, replies }: LinkResult): string {
  return replies ? "latency of its own command" : mode;
}

function describeBaud({ baud, actualBaud }: LinkResult): string {
  return figure(baud) + (actualBaud === baud ? "" : ` (really ${figure(actualBaud)})`);
}

function describeRate(result: LinkResult): string {
  const { lineShare, lineLimit } = result;
  return [
    rate(result.bytesPerSecond) +
    (result.confirmed || result.mode === "listen" ? "" : " (unconfirmed)") +
    (result.stream?.steady === false ? " on average" : ""),
    withPrefix(result.bitsPerSecond, "bit/s"),
    ...lineShare === null ? [] : [`${percent(lineShare)} of the line's ${rate(lineLimit!)}`],
  ].join(", ");
}

/** The counts of what went wrong, by name. None where nothing was checked. */
function faultsOf(
  { lost, corrupted, extra, late, lines, replies }: LinkResult,
): [string, number][] {
  if (lines) return [["lines lost", lines.lost], ["damaged", lines.damaged]];
  if (replies) return [["missed", replies.missed]];
  if (Number.isNaN(lost)) return [];
  return Object.entries({ lost, corrupted, extra, ...late ? { late } : {} });
}

function describeDamage(result: LinkResult): string {
  const faults = faultsOf(result);
  if (faults.length === 0) return result.mode === "listen" ? "not verified" : "unknown";
  const text = faults.map(([name, count]) => `${figure(count)} ${name}`).join(", ");
  return faults.some(([, count]) => count > 0) ? paint("red", text) : text;
}

function describeBytes({ mode, bytesSent, bytesReceived, confirmed, seconds }: LinkResult): string {
  const counts = [
    ...mode === "listen" && bytesSent === 0 ? [] : [`${figure(bytesSent)} sent`],
    ...mode === "listen" || confirmed ? [`${figure(bytesReceived)} received`] : [],
  ];
  return `${counts.join(", ")} in ${time(seconds)}`;
}

/** The rows that only a device's own stream or protocol has. */
function describeContent({ stream, lines, longestSilence = 0, replies }: LinkResult): string[][] {
  if (replies) return [["reply", plain(replies.sample)]];
  if (!stream) return [];
  const { kind, description, sample, unchecked, firstByteAfter } = stream;
  const skipped = kind === "counter" && unchecked > 0 ? `; ${figure(unchecked)} B not checked` : "";
  return [
    ["stream", plain(`${description}, such as ${sample}${skipped}`)],
    ...lines ? [["lines", `${figure(lines.count)} numbered, ${figure(lines.other)} other`]] : [],
    ["silence", `${time(longestSilence)} at most, and ${time(firstByteAfter)} before the start`],
  ];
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
        nameMode(result),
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
      : result.mode === "latency"
      ? [["latency", "no answer came back right and in time"]]
      : [["rate", describeRate(result)]],
    ["bytes", describeBytes(result)],
    ...describeContent(result),
    ["damage", describeDamage(result)],
    ...result.notes.map((note) => ["note", paint("yellow", plain(note))]),
  ]);
  if (latency) return `${summary}\n\n${indent(formatHistogram(latency.histogram, time))}`;
  return intervals.length > 1 ? `${summary}\n\n${indent(formatIntervals(intervals))}` : summary;
}

/** What tells one run of a sweep from the others. */
export function nameRun(result: LinkResult): string {
  const { baud, framing, packet } = result, mode = nameMode(result);
  const packets = packet === null ? "" : `, ${packet} B a packet`;
  return `${mode} at ${baud} baud${framing === "8N1" ? "" : ` ${framing}`}${packets}`;
}

export function formatLinkSweep(results: readonly LinkResult[]): string {
  const timed = results[0].mode === "latency";
  const percentiles = ["min", "p50", "p99", "max"] as const;
  const faults = [...new Set(results.flatMap(faultsOf).map(([name]) => name))];
  const head = [
    "baud",
    "packet",
    ...timed ? percentiles : ["rate", "of line"],
    ...faults,
    ...results[0].mode === "listen" ? ["stream"] : [],
  ];
  const rows = results.map((result) => [
    describeBaud(result),
    result.packet === null ? "any" : figure(result.packet),
    ...timed
      ? percentiles.map((name) => result.latency ? time(result.latency[name]) : "–")
      : [rate(result.bytesPerSecond), result.lineShare === null ? "–" : percent(result.lineShare)],
    ...faults.map((name) => {
      const count = new Map(faultsOf(result)).get(name);
      return count === undefined ? "–" : figure(count);
    }),
    ...result.mode === "listen" ? [result.stream?.kind ?? "–"] : [],
  ]);
  const notes = [...new Set(results.flatMap((result) => result.notes))].map((note) => {
    const where = results.filter((result) => result.notes.includes(note));
    const scope = where.length === results.length ? "" : ` (${where.map(nameRun).join("; ")})`;
    return `note  ${paint("yellow", plain(note))}${scope}`;
  });
  return [
    `${nameMode(results[0])}, ${results[0].framing}: ${describeLink(results[0])}`,
    table([head, ...rows], head.map((_, column) => column)),
    notes.join("\n"),
  ].filter(Boolean).join("\n\n");
}

const CSV_FIELDS = [
  ...["device", "mode", "clock", "baud", "actualBaud", "framing", "packet", "ended", "seconds"],
  ...["bytesSent", "bytesReceived", "bytesPerSecond", "lineShare", "lost", "corrupted", "extra"],
] as const satisfies readonly (keyof LinkResult)[];
const CSV_LATENCIES = ["min", "p50", "p90", "p99", "max"] as const;
const CSV_OWN = ["longestSilence", "lines.count", "lines.lost", "replies.missed"];

/** A row for each run. */
export function linkResultsToCsv(results: readonly LinkResult[]): string {
  return toCsv([
    [...CSV_FIELDS, ...CSV_LATENCIES.map((name) => `latency.${name}`), "notes", ...CSV_OWN],
    ...results.map((result) => [
      ...CSV_FIELDS.map((field) => result[field]),
      ...CSV_LATENCIES.map((name) => result.latency?.[name]),
      result.notes.join(" "),
      ...[result.longestSilence, result.lines?.count, result.lines?.lost, result.replies?.missed],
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
