// Asynchronous serial: a low start bit, data with the lowest bit first, parity, and stop bits.
import { checkOptions } from "../../../base/checks.ts";
import { UsageError } from "../../../base/errors.ts";
import { figure } from "../../../base/format.ts";
import { quoted } from "../../../base/text.ts";
import { toAmount } from "../../../base/units.ts";
import type { Trace } from "../waveform/trace.ts";
import { findBits, fitBit, SURE_SCORE, type UartLine, usualRate } from "./baud.ts";
import { type BusError, type DecodedItem, type Decoding, trafficOf } from "./decoding.ts";
import { LevelReader, type LineName, onlyLine, traceNotes } from "./lines.ts";

/** How `decodeUart` reads a line. */
export interface UartOptions {
  /** By default the only channel that has edges. */
  readonly channel?: LineName;
  /** Like 115200 or "115.2k". By default it is found from the edges. */
  readonly baud?: number | string;
  /** 5 to 9 data bits, the parity (N, E, O, M or S) and the stop bits. "8N1" by default. */
  readonly framing?: string;
  /** For a line that idles low, such as RS-232 or S.BUS. */
  readonly inverted?: boolean;
}

/** What a serial line carried. */
export interface UartDecoding extends Decoding {
  /** The given rate; or else the usual rate within 2.5% of `measuredBaud`, or that itself. */
  readonly baud: number;
  /** Whether `baud` was given, or found from the edges. */
  readonly baudFrom: "given" | "edges";
  /** The sender's rate by the trace's clock; null where the edges do not fit the given one. */
  readonly measuredBaud: number | null;
  /** Like "8N1". */
  readonly framing: string;
  /** Every value in order, those with an error too. */
  readonly bytes: number[];
}

interface Framing {
  readonly name: string;
  readonly dataBits: number;
  readonly parity: string;
  /** The bits between the start bit and the stop bits. */
  readonly payload: number;
  readonly stopBits: number;
}

const LEAST_SAMPLES_A_BIT = 3;
const FEW_EDGES = 16;
/** So many frames decide between two ways to read a line. */
const TRIAL_FRAMES = 64;

function framingOf(text: string): Framing {
  const name = String(text).trim().toUpperCase().replace(/[-, ]/g, "");
  const [, data, parity, stop] = /^([5-9])([NEOMS])(1|1\.5|2)$/.exec(name) ?? [];
  if (!data) {
    throw new UsageError(
      `Cannot use ${
        quoted(text)
      } as a framing\nWrite the data bits, the parity and the stop bits, ` +
        "like 8N1 or 7E2.",
    );
  }
  return { name, dataBits: +data, parity, payload: +data + +(parity !== "N"), stopBits: +stop };
}

function parityBit(parity: string, ones: number): number {
  return parity === "E" ? ones & 1 : parity === "O" ? ~ones & 1 : +(parity === "M");
}

/** Samples each bit in its middle, from the falling edge numbered `first` on. */
function readFrames(
  line: UartLine,
  { bit, framing, end, first, most = Infinity }: {
    bit: number;
    framing: Framing;
    end: number;
    first: number;
    most?: number;
  },
): { items: DecodedItem[]; errors: BusError[] } {
  const { edges } = line, { dataBits, parity, payload, stopBits } = framing;
  const levels = new LevelReader(line);
  const items: DecodedItem[] = [], errors: BusError[] = [];
  for (let next = first; next < edges.length && items.length < most;) {
    const start = edges[next], over = start + (1 + payload + stopBits) * bit;
    if (start + (payload + 1.5) * bit > end && edges.at(-1)! < start + (payload + 0.5) * bit) break;
    if (levels.at(start + bit / 2) === 1) {
      errors.push({ kind: "glitch", start, end: edges[next + 1] });
      next = levels.passed;
      continue;
    }
    let value = 0, ones = 0;
    for (let place = 0; place < dataBits; place++) {
      const level = levels.at(start + (place + 1.5) * bit);
      value |= level << place;
      ones += level;
    }
    const parityHolds = parity === "N" ||
      levels.at(start + (payload + 0.5) * bit) === parityBit(parity, ones);
    // Like a receiver, this judges the first stop bit alone.
    const stop = levels.at(start + (payload + 1.5) * bit);
    const rise = edges[next + 1] ?? end;
    if (rise > over + bit / 2) errors.push({ kind: "break", start, end: rise });
    else {
      items.push({ start, end: over, value });
      if (!parityHolds) errors.push({ kind: "parity", start, end: over });
      if (stop === 0) errors.push({ kind: "framing", start, end: over });
    }
    next = levels.passed + 1 - stop;
  }
  return { items, errors };
}

function bitTimeOf(line: UartLine, name: string, trace: Trace, options: UartOptions) {
  const { resolution } = trace;
  const payloads = options.framing === undefined ? [8, 9] : [framingOf(options.framing).payload];
  if (options.baud !== undefined) {
    const baud = toAmount(options.baud, "a baud rate");
    const fit = fitBit(line, 1 / baud, payloads[0], resolution);
    const better = findBits(line, payloads, resolution)
      .find(({ bit, score }) => score > fit.score + 0.1 && Math.abs(bit * baud - 1) > 0.03);
    const fits = !better && fit.score > 0.5;
    const notes = better ? [`The edges fit ${figure(nominal(better.bit))} baud.`] : [];
    return { bit: 1 / baud, baud, measuredBaud: fits ? 1 / fit.bit : null, notes };
  }
  const [best, ...others] = findBits(line, payloads, resolution);
  if (!best) {
    const why = line.edges.length < 2 ? "it has no pulse" : "no rate makes frames of its edges";
    const inverted = !options.inverted && !line.initial ? " It starts low: try --inverted." : "";
    throw new UsageError(
      `Cannot find the baud rate of ${name}: ${why}\nGive --baud (baud in a script).${inverted}`,
    );
  }
  const rivals = others.slice(0, 3).map((other) => figure(nominal(other.bit))).join(" and ");
  const notes = rivals ? [`The edges fit ${rivals} baud as well. --baud settles it.`] : [];
  if (!rivals && (best.score < SURE_SCORE || line.edges.length < FEW_EDGES)) {
    notes.push("Few edges fit this baud rate, so it is a guess. --baud settles it.");
  }
  const { bit } = best;
  return { bit, baud: nominal(bit), measuredBaud: 1 / bit, notes };
}

function nominal(bit: number): number {
  return usualRate(1 / bit) ?? +(1 / bit).toPrecision(4);
}

/**
 * The bytes on a serial line, with their times, errors and throughput.
 *
 * @example
 * ```ts
 * import { decodeUart, expect, readCapture } from "gridbench";
 *
 * const { baud, bytes } = decodeUart(await readCapture("boot.vcd"), { channel: "TX" });
 * expect(baud).toBe(9600);
 * expect(String.fromCharCode(...bytes)).toBe("ready\r\n");
 * ```
 */
export function decodeUart(trace: Trace, options: UartOptions = {}): UartDecoding {
  checkOptions("decodeUart", options, ["channel", "baud", "framing", "inverted"]);
  const channel = onlyLine(trace, options.channel), { name, edges } = channel;
  const line = { edges, initial: channel.initial !== Boolean(options.inverted) };
  const framing = framingOf(options.framing ?? "8N1");
  const { bit, baud, measuredBaud, notes } = bitTimeOf(line, name, trace, options);
  const reading = { bit, framing, end: trace.end, first: line.initial ? 0 : 1 };
  const trialErrors = (changes: Partial<typeof reading>, tried = line) =>
    readFrames(tried, { ...reading, most: TRIAL_FRAMES, ...changes }).errors.length;

  // A recording that begins inside a frame has data bits where its first start bit seems to be.
  const early = [2, 4, 6, 8].map((skipped) => reading.first + skipped)
    .filter((first) => edges[first] < trace.start + (framing.payload + 2) * bit);
  const later = trialErrors({}) > +line.initial && early.find((first) => !trialErrors({ first }));
  if (later) reading.first = later;
  if (later || !line.initial && edges[1] < trace.start + (framing.payload + 2) * bit) {
    notes.push(`The recording begins inside a frame of ${name}, which is left out.`);
  }

  const { items, errors } = readFrames(line, reading);
  if (trialErrors({}) > 1) {
    const flipped = { edges, initial: !line.initial };
    const others = ["8N1", "8E1", "8O1", "7N1", "9N1"].map(framingOf);
    const better = others.find((framing) => !trialErrors({ framing }));
    const [best, bestFlipped] = [line, flipped]
      .map((tried) => findBits(tried, [8, 9], trace.resolution)[0]?.score ?? 0);
    if (better) notes.push(`With --framing ${better.name}, the first frames have no error.`);
    else if (bestFlipped > best + 0.05 || !trialErrors({ first: +line.initial }, flipped)) {
      notes.push(`${options.inverted ? "Without" : "With"} --inverted, the edges fit better.`);
    }
    if (!better && options.baud === undefined && errors.length * 4 > items.length) {
      notes.push("So many frames have errors that the baud rate may be wrong. --baud settles it.");
    }
  }
  if (bit < LEAST_SAMPLES_A_BIT * trace.resolution) {
    const samples = +(bit / trace.resolution).toFixed(1);
    notes.push(`A bit lasts ${samples} samples, so the bytes may be wrong. Record faster.`);
  }
  return {
    lines: { data: name },
    baud,
    baudFrom: options.baud === undefined ? "edges" : "given",
    measuredBaud,
    framing: framing.name,
    bytes: items.map(({ value }) => value),
    items,
    errors,
    traffic: trafficOf(items, items.length, bit / 2),
    notes: [...notes, ...traceNotes(trace, [channel])],
  };
}
