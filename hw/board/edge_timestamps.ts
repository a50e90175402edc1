// Traces from our firmware's own timestamps, for a board with no logic analyser.
import { DeviceError, UsageError } from "../../base/errors.ts";
import { COUNT_SECONDS, Sysex, sysex, toGroups } from "../firmata/protocol.ts";
import type { TraceChannel } from "../signals/waveform/trace.ts";

/** What the link carries at two bytes an edge, with a margin. For several pins it is their sum. */
export const HIGHEST_TIMESTAMP_HZ = 1200;
const MOST_PINS = 6;
const LONGEST_SECONDS = 60;
/** Two edges this close can share one interrupt, and leave the other with nothing to see. */
const SHARED_COUNTS = 8;

export const EdgeReply = { started: 0, records: 1, ended: 2 } as const;
const TOO_FAST = 1, MASKED = 2;

const USE_AN_ANALYSER =
  "Wire it to pin 8, whose meter reaches 40 kHz (pwm --jumper, or meterPwm), " +
  "or use a logic analyser.";

export function tooFast(pins: readonly number[], why: string): UsageError {
  return new UsageError(
    `Cannot time pin ${pins.join(", ")}: ${why}, and the firmware's timestamps reach ` +
      `${HIGHEST_TIMESTAMP_HZ} Hz${pins.length > 1 ? " for all pins together" : ""}\n` +
      USE_AN_ANALYSER,
  );
}

export function timestampRequest(pins: readonly number[], seconds: number): number[] {
  if (pins.length > MOST_PINS || seconds > LONGEST_SECONDS) {
    throw new UsageError(
      `Cannot time ${pins.length} pins for ${seconds} s: the firmware's timestamps cover ` +
        `${MOST_PINS} pins and ${LONGEST_SECONDS} s\n${USE_AN_ANALYSER}`,
    );
  }
  return sysex(Sysex.edges, ...toGroups(Math.round(seconds / COUNT_SECONDS), 4), ...pins);
}

/** Turns the firmware's records into each pin's edges, in seconds from `start`. */
export function decodeTimestamps(
  pins: readonly number[],
  { start, levels, records, outcome }: {
    start: number;
    levels: number;
    records: readonly number[];
    outcome: number;
  },
): TraceChannel[] {
  if (outcome === TOO_FAST) throw tooFast(pins, "the edges come faster than the link takes them");
  if (outcome === MASKED) {
    throw new UsageError(
      `Cannot time pin ${pins.join(", ")}: a WS2812 frame kept the board from seeing an edge\n` +
        "Leave the LEDs as they are during a trace.",
    );
  }
  const channels = pins.map((pin, bit) => ({
    name: `pin ${pin}`,
    initial: (levels >> bit & 1) === 1,
    edges: [] as number[],
  }));
  // An edge during the start may be in the first levels already.
  let counts = 0, mayRepeat = true;
  for (const value of numbers(records)) {
    const elapsed = Math.floor(value / 2 ** pins.length), now = value % 2 ** pins.length;
    const changed = now ^ levels;
    if (changed === 0 && !(mayRepeat && elapsed <= SHARED_COUNTS)) throw tooShort(pins);
    counts += elapsed;
    levels = now;
    mayRepeat = (changed & changed - 1) !== 0;
    for (const [bit, { edges }] of channels.entries()) {
      if (changed >> bit & 1) edges.push(start + counts * COUNT_SECONDS);
    }
  }
  return channels;
}

function* numbers(records: readonly number[]): Generator<number> {
  let value = 0, scale = 1;
  for (const byte of records) {
    value += (byte & 0x3f) * scale;
    scale *= 64;
    if (scale > 2 ** 36) {
      throw new DeviceError("Cannot read the board's timestamps: one is damaged");
    }
    if (byte & 0x40) continue;
    yield value;
    [value, scale] = [0, 1];
  }
}

function tooShort(pins: readonly number[]): UsageError {
  return new UsageError(
    `Cannot time pin ${pins.join(", ")}: a pulse was over before the firmware saw it; ` +
      `it needs 20 µs, high and low\n${USE_AN_ANALYSER}`,
  );
}
