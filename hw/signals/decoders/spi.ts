// SPI: a clock, data in one or both directions, and perhaps a select line.
import { checkOptions, checkWhole } from "../../../base/checks.ts";
import { UsageError } from "../../../base/errors.ts";
import { listNames } from "../list_names.ts";
import type { Span, Trace, TraceChannel } from "../waveform/trace.ts";
import {
  type BusError,
  type DecodedItem,
  type Decoding,
  trafficOf,
  usualPeriod,
} from "./decoding.ts";
import {
  holdingWord,
  LevelReader,
  type LineName,
  linesByRole,
  namesOf,
  swapNotes,
  traceNotes,
} from "./lines.ts";

/** How `decodeSpi` reads a bus. With no line given, their names or their order tell their roles. */
export interface SpiOptions {
  /** SCK. */
  readonly clock?: LineName;
  /** The data from the controller. */
  readonly mosi?: LineName;
  /** The data from the device. */
  readonly miso?: LineName;
  /** Chip select. Without it, the words are counted from the first clock. */
  readonly select?: LineName;
  /** 0 to 3. By default it is found from the clock's idle level and from when the data changes. */
  readonly mode?: number;
  /** The bits in a word, from 1 to 32; 8 by default. */
  readonly bits?: number;
  /** For a bus that sends a word's lowest bit first. */
  readonly lsbFirst?: boolean;
  /** For a select line that is high while it selects. */
  readonly selectHigh?: boolean;
}

/** One word. `value` is MOSI's, or MISO's on a bus without MOSI. */
export interface SpiWord extends DecodedItem {
  /** What came back, where both lines were read. */
  readonly miso?: number;
}

/** The words of one selection; without a select line, the words between two long rests. */
export interface SpiTransfer extends Span {
  /** Empty without that line. */
  readonly mosi: number[];
  /** Empty without that line. */
  readonly miso: number[];
}

/** What an SPI bus carried. */
export interface SpiDecoding extends Decoding<SpiWord> {
  /** 0 to 3. */
  readonly mode: number;
  /** Whether `mode` was given, or found from the edges. */
  readonly modeFrom: "given" | "edges";
  /** The bits in a word. */
  readonly bits: number;
  /** The clock's usual rate, in hertz. */
  readonly clockRate: number;
  /** In order of time. */
  readonly transfers: readonly SpiTransfer[];
}

export const SPI_ROLES = {
  clock: holdingWord("sclk|sck|spi_?clk", "clk|clock"),
  mosi: holdingWord("mosi|copi|pico", "sdi|din|sin|data"),
  miso: holdingWord("miso|cipo|poci", "sdo|dout|sout"),
  select: holdingWord("n?cs[nb]?|n?ssn?|ssel", "ce|select|enable"),
};

const SURVEYED_EDGES = 20_000;
/** A rest of so many clock periods ends a transfer where no select line does. */
const REST_PERIODS = 16;

/** The clock idles at the level of its long rests, and data changes away from the sampling edge. */
function findMode(trace: Trace, clock: TraceChannel, data: TraceChannel[], period: number) {
  const times = [trace.start, ...clock.edges.slice(0, SURVEYED_EDGES)];
  if (clock.edges.length <= SURVEYED_EDGES) times.push(trace.end);
  const rests = [0, 0], changes = [0, 0];
  for (let at = 1; at < times.length; at++) {
    if (times[at] - times[at - 1] > 1.5 * period) rests[at - 1 & 1 ^ +clock.initial]++;
  }
  const idle = rests[0] === rests[1] ? +clock.initial : +(rests[1] > rests[0]);
  for (const { edges } of data) {
    const levels = new LevelReader(clock);
    for (const time of edges.slice(0, SURVEYED_EDGES)) {
      const level = levels.at(time), { passed } = levels;
      // What a data line does between words tells nothing.
      if (clock.edges[passed] - clock.edges[passed - 1] <= 1.5 * period) changes[level]++;
    }
  }
  const phase = +(changes[1 - idle] > changes[idle]);
  return { mode: idle * 2 + phase, clear: Math.min(...changes) * 4 <= Math.max(...changes) };
}

interface Bus {
  readonly clock: TraceChannel;
  readonly mosi?: TraceChannel;
  readonly miso?: TraceChannel;
  readonly select?: TraceChannel;
  /** The clock's usual one. */
  readonly period: number;
  /** When the recording ended. */
  readonly end: number;
}

function readWords(bus: Bus, mode: number, bits: number, options: SpiOptions) {
  const { period } = bus;
  const { edges, initial } = bus.clock;
  const [mosi, miso, select] = [bus.mosi, bus.miso, bus.select]
    .map((line) => line && new LevelReader(line));
  const active = +Boolean(options.selectHigh), lsbFirst = Boolean(options.lsbFirst);
  const items: SpiWord[] = [], errors: BusError[] = [];
  const transfers: { start: number; end: number; mosi: number[]; miso: number[] }[] = [];
  let transfer: typeof transfers[number] | undefined;
  let count = 0, out = 0, back = 0, start = 0, last = -Infinity, selection = 0;
  let restsInside = 0, restsBetween = 0;
  const samplesRising = mode === 0 || mode === 3;
  for (let at = samplesRising === initial ? 1 : 0; at < edges.length; at += 2) {
    const time = edges[at];
    if (select) {
      if (select.at(time) !== active) continue;
      if (select.passed !== selection) {
        if (count > 0) errors.push({ kind: "partial", start, end: last + period / 2 });
        // The recording began inside that selection, and so inside a word.
        if (count > 0 && selection === 0) restsInside++;
        [selection, count, transfer] = [select.passed, 0, undefined];
      }
    } else if (time - last > REST_PERIODS * period && last > -Infinity) {
      if (count > 0) restsInside++;
      else [restsBetween, transfer] = [restsBetween + 1, undefined];
    }
    last = time;
    if (count === 0) {
      start = time - period / 2;
      out = back = 0;
    }
    const place = lsbFirst ? count : bits - 1 - count;
    if (mosi) out |= mosi.at(time) << place;
    if (miso) back |= miso.at(time) << place;
    if (++count < bits) continue;
    count = 0;
    const end = time + period / 2, value = (mosi ? out : back) >>> 0;
    items.push(mosi && miso ? { start, end, value, miso: back >>> 0 } : { start, end, value });
    if (!transfer) transfers.push(transfer = { start, end, mosi: [], miso: [] });
    transfer.end = end;
    if (mosi) transfer.mosi.push(value);
    if (miso) transfer.miso.push(back >>> 0);
  }
  // A word that the end of the recording cuts off is no fault of the bus.
  const over = select
    ? selection < bus.select!.edges.length
    : bus.end - last > REST_PERIODS * period;
  if (count > 0 && over) errors.push({ kind: "partial", start, end: last + period / 2 });
  const misaligned = restsInside > restsBetween || !select && count > 0 && over;
  return { items, errors, transfers, misaligned };
}

/**
 * The words on an SPI bus, with their times and throughput.
 *
 * @example
 * ```ts
 * import { decodeSpi, expect, readCapture } from "gridbench";
 *
 * const lines = { clock: "SCK", mosi: "MOSI", miso: "MISO", select: "CS" };
 * const { transfers } = decodeSpi(await readCapture("flash.vcd"), lines);
 * expect(transfers[0]).toMatchObject({ mosi: [0x9f, 0x00], miso: [0x00, 0xef] });
 * ```
 */
export function decodeSpi(trace: Trace, options: SpiOptions = {}): SpiDecoding {
  const settings = ["mode", "bits", "lsbFirst", "selectHigh"];
  checkOptions("decodeSpi", options, [...Object.keys(SPI_ROLES), ...settings]);
  const { bits = 8 } = options;
  checkWhole("the bits in a word", bits, 1, 32);
  if (options.mode !== undefined) checkWhole("an SPI mode", options.mode, 0, 3);
  const lines = linesByRole(trace, SPI_ROLES, options), { clock, select } = lines;
  const data = [lines.mosi ?? [], lines.miso ?? []].flat();
  if (!clock || data.length === 0) {
    throw new UsageError(
      `Cannot decode SPI without ${clock ? "a data line" : "a clock"}\nName the lines, as in ` +
        `--channel clock=D0 mosi=D1 miso=D2 select=D3. The channels are ${
          listNames(trace.channels)
        }.`,
    );
  }
  const period = usualPeriod(clock.edges, trace.resolution);
  const found = findMode(trace, clock, data, period), { mode = found.mode } = options;
  const bus = { ...lines, clock, period, end: trace.end };
  const { misaligned, ...words } = readWords(bus, mode, bits, options);

  const notes = [...swapNotes(clock, data), ...traceNotes(trace, Object.values(lines))];
  if (options.mode === undefined && !found.clear) {
    notes.push(
      "The data changes at both levels of the clock, so the mode is a guess. Give --mode.",
    );
  }
  if (misaligned) {
    notes.push(
      "The clocks make no whole words, so some may be shifted. Check --bits and the select line.",
    );
  }
  if (select && words.items.length === 0 && clock.edges.length >= 2 * bits) {
    notes.push(`No word lies inside a selection by ${select.name}. Is --select-high right?`);
  }
  if (period > 0 && period < 3 * trace.resolution) {
    notes.push("A clock period lasts under 3 samples, so the words may be wrong. Record faster.");
  }
  return {
    lines: namesOf(lines),
    mode,
    modeFrom: options.mode === undefined ? "edges" : "given",
    bits,
    clockRate: period && 1 / period,
    ...words,
    traffic: trafficOf(words.items, words.items.length * bits / 8, period / 2),
    notes,
  };
}
