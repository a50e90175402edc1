// I²C, by NXP's UM10204, section 3.1.
import { checkOptions } from "../../../base/checks.ts";
import { UsageError } from "../../../base/errors.ts";
import { listNames } from "../list_names.ts";
import { replay, type Span, type Trace, type TraceChannel } from "../waveform/trace.ts";
import {
  type BusError,
  type DecodedItem,
  type Decoding,
  trafficOf,
  usualPeriod,
} from "./decoding.ts";
import { holdingWord, type LineName, linesByRole, namesOf, swapNotes } from "./lines.ts";

/** How `decodeI2c` reads a bus. With no line given, their names or their order tell their roles. */
export interface I2cOptions {
  /** SCL. */
  readonly clock?: LineName;
  /** SDA. */
  readonly data?: LineName;
}

/** One byte with its acknowledge bit. */
export interface I2cByte extends DecodedItem {
  /** An address byte has the direction in its lowest bit. */
  readonly kind: "address" | "write" | "read";
  /** Whether the receiver pulled the ninth bit low. */
  readonly acknowledged: boolean;
}

/** From a start condition to the next start or stop. */
export interface I2cTransfer extends Span {
  /** Of 7 bits, or of 10. */
  readonly address: number;
  /** Whether the device sent the bytes. */
  readonly read: boolean;
  /** Whether a device answered to the address. */
  readonly acknowledged: boolean;
  /** The data, without the address. */
  readonly bytes: number[];
}

/** What an I²C bus carried. */
export interface I2cDecoding extends Decoding<I2cByte> {
  /** The clock's usual rate, in hertz. */
  readonly clockRate: number;
  /** In order of time. */
  readonly transfers: readonly I2cTransfer[];
}

export const I2C_ROLES = {
  clock: holdingWord("scl", "s?clk|sck|clock"),
  data: holdingWord("sda", "data"),
};

/** A first byte of 11110xx holds the top of a 10-bit address. */
const TEN_BIT_MARK = 0b11110;

/** A simulator shows a released line as `z`, where the bus has a pull-up. */
function pulledUp(line: TraceChannel, start: number): TraceChannel {
  if (!line.unknown) return line;
  const edges: number[] = [];
  let initial: boolean | undefined;
  replay(line, start, {
    change(time, level = true) {
      initial ??= level;
      if (level !== (initial === (edges.length % 2 === 0))) edges.push(time);
    },
  });
  return { name: line.name, initial: initial ?? true, edges };
}

/** Turns conditions and bits into bytes and transfers. */
class Listener {
  readonly items: I2cByte[] = [];
  readonly errors: BusError[] = [];
  readonly transfers: { -readonly [Key in keyof I2cTransfer]: I2cTransfer[Key] }[] = [];
  /** What the next byte is; "nothing" outside a transfer. */
  #expected: "nothing" | "address" | "low address" | "data" = "nothing";
  #began = 0;
  #byteBegan = 0;
  #bits = 0;
  #count = 0;

  constructor(readonly period: number) {}

  condition(time: number, isStart: boolean): void {
    // The clock rises once before every stop and repeated start, and that is no bit.
    if (this.#count > 1) this.errors.push({ kind: "partial", start: this.#byteBegan, end: time });
    if (this.#expected === "data") this.transfers.at(-1)!.end = time;
    this.#expected = isStart ? "address" : "nothing";
    this.#began = time;
    this.#count = this.#bits = 0;
  }

  bit(time: number, level: number): void {
    if (this.#expected === "nothing") return;
    if (this.#count === 0) this.#byteBegan = time - this.period / 2;
    this.#bits = this.#bits << 1 | level;
    if (++this.#count < 9) return;
    this.#byte(this.#bits >> 1, level === 0, time + this.period / 2);
    this.#count = this.#bits = 0;
  }

  #byte(value: number, acknowledged: boolean, end: number): void {
    const expected = this.#expected;
    this.#expected = "data";
    if (expected === "address") this.#address(value, acknowledged);
    const transfer = this.transfers.at(-1)!;
    transfer.end = end;
    if (expected === "data") transfer.bytes.push(value);
    else if (expected === "low address") {
      transfer.address = (transfer.address & 3) << 8 | value;
      transfer.acknowledged &&= acknowledged;
    }
    const kind = expected !== "data" ? "address" : transfer.read ? "read" : "write";
    const start = this.#byteBegan;
    this.items.push({ start, end, value, kind, acknowledged });
    // A controller ends every read by not acknowledging.
    if (!acknowledged && kind !== "read") this.errors.push({ kind: "nack", start, end });
  }

  #address(value: number, acknowledged: boolean): void {
    const read = (value & 1) === 1, before = this.transfers.at(-1);
    let address = value >> 1;
    if (value >> 3 === TEN_BIT_MARK) {
      // A read names only the top bits again, after the write that gave them all.
      if (!read) this.#expected = "low address";
      else if (before && before.address >> 8 === (address & 3)) address = before.address;
    }
    const start = this.#began;
    this.transfers.push({ start, end: start, address, read, acknowledged, bytes: [] });
  }
}

function listen(clock: TraceChannel, data: TraceChannel, listener: Listener): void {
  const changes = data.edges;
  let level = +data.initial, clockHigh = clock.initial, next = 0;
  for (let at = 0; at <= clock.edges.length; at++, clockHigh = !clockHigh) {
    const time = at < clock.edges.length ? clock.edges[at] : Infinity;
    // Data that changes in the same sample as the clock changed while the clock was low.
    for (; next < changes.length; next++) {
      if (clockHigh ? changes[next] >= time : changes[next] > time) break;
      level ^= 1;
      if (clockHigh) listener.condition(changes[next], level === 0);
    }
    if (!clockHigh && time < Infinity) listener.bit(time, level);
  }
}

/**
 * The transfers on an I²C bus, with their times, missing acknowledges and throughput.
 *
 * @example
 * ```ts
 * import { decodeI2c, expect, readCapture } from "gridbench";
 *
 * const { transfers } = decodeI2c(await readCapture("sensor.vcd"), { clock: "SCL", data: "SDA" });
 * expect(transfers[0]).toMatchObject({ address: 0x48, read: false, bytes: [0x01] });
 * ```
 */
export function decodeI2c(trace: Trace, options: I2cOptions = {}): I2cDecoding {
  checkOptions("decodeI2c", options, Object.keys(I2C_ROLES));
  const lines = linesByRole(trace, I2C_ROLES, options);
  if (!lines.clock || !lines.data) {
    throw new UsageError(
      `Cannot decode I²C without ${lines.clock ? "a data line" : "a clock"}\nName the lines, as ` +
        `in --channel clock=D0 data=D1. The channels are ${listNames(trace.channels)}.`,
    );
  }
  const [clock, data] = [lines.clock, lines.data].map((line) => pulledUp(line, trace.start));
  const period = usualPeriod(clock.edges, trace.resolution);
  const listener = new Listener(period);
  listen(clock, data, listener);
  const { items, errors, transfers } = listener;
  const bytes = transfers.reduce((sum, transfer) => sum + transfer.bytes.length, 0);
  const notes = [...swapNotes(clock, [data]), ...trace.notes ?? []];
  if (lines.clock.unknown ?? lines.data.unknown) notes.push("An unknown level is read as high.");
  if (period > 0 && period < 3 * trace.resolution) {
    notes.push("A clock period lasts under 3 samples, so the bytes may be wrong. Record faster.");
  }
  return {
    lines: namesOf(lines),
    clockRate: period && 1 / period,
    transfers,
    items,
    errors,
    traffic: trafficOf(items, bytes, period / 2),
    notes,
  };
}
