import type { Duration } from "../../base/units.ts";
import type { Board } from "../board/board.ts";
import type { ServoChannel } from "../channels/servo.ts";
import { Command } from "../firmata/protocol.ts";
import { analyseTrace } from "../signals/waveform/analyse_trace.ts";
import type { Spread } from "../signals/waveform/running_stats.ts";
import type { Trace } from "../signals/waveform/trace.ts";
import {
  checkBenchOptions,
  noPulses,
  type PinOptions,
  type Provenance,
  secondsFrom,
  traceWhile,
} from "./carrier.ts";

/** What `measureServoJitter` takes. */
export interface ServoJitterOptions extends PinOptions {
  /** In degrees: 90 by default. */
  readonly angle?: number;
  /** How long to watch, first idle and then loaded: "2s" each by default. */
  readonly duration?: Duration;
}

/** A servo follows the width of its pulses, so it is their jitter that shakes it. In seconds. */
export interface PulseJitter {
  /** How many were measured. */
  pulses: number;
  /** How long they were high. */
  width: Spread;
  /** The widest less the narrowest. */
  peakToPeak: number;
  /** `peakToPeak` as an angle. */
  degrees: number;
}

/** How steady a servo's pulses were at one angle. */
export interface ServoJitter extends Provenance {
  /** With the link at rest. */
  idle: PulseJitter;
  /** With the link kept busy. */
  loaded: PulseJitter;
  /** The load that the board confirmed, besides the servo's own commands. */
  bytesPerSecond: number;
}

const [MIN_PULSE, MAX_PULSE] = [544e-6, 2400e-6];
const VERSION_QUERY = 0xf9;

/**
 * Bytes that change nothing on any Firmata board, but raise its receive and transmit interrupts.
 * With the commands that follow they fit a 64-byte buffer.
 */
const LOAD = Uint8Array.from({ length: 48 }, (_, i) => i % 12 ? Command.endSysex : VERSION_QUERY);

function jitterOf(board: Board, pin: number, trace: Trace): PulseJitter {
  const [{ periods, high: width }] = analyseTrace(trace);
  if (periods === 0) throw noPulses(board, pin);
  const peakToPeak = width.max - width.min;
  const degrees = peakToPeak / (MAX_PULSE - MIN_PULSE) * 180;
  return { pulses: periods, width, peakToPeak, degrees };
}

/** Keeps the link busy, and returns the bytes a second. */
async function loadLink(board: Board, servo: ServoChannel, angle: number, seconds: number) {
  const link = board.link!;
  const start = link.clock.now();
  let bytes = 0;
  for (; link.clock.now() - start < seconds; bytes += LOAD.length) {
    await link.write(LOAD);
    servo.set(angle);
    await board.flush();
  }
  return bytes / (link.clock.now() - start);
}

export async function measureServoJitter(
  board: Board,
  options: ServoJitterOptions,
): Promise<ServoJitter> {
  checkBenchOptions(options, "measureServoJitter", ["angle", "duration"]);
  const { pin, angle = 90, onProgress } = options;
  const seconds = secondsFrom(0.1, options.duration ?? "2s");
  await board.flush();
  const servo = board.servo(pin, { minPulse: MIN_PULSE, maxPulse: MAX_PULSE });
  try {
    servo.set(angle);
    await board.sleep("50ms");
    onProgress?.(0);
    const idle = await board.trace([pin], seconds);
    onProgress?.(0.5);
    const load = () => loadLink(board, servo, angle, seconds);
    const [loaded, bytesPerSecond] = await traceWhile(board, pin, seconds, load);
    return {
      pin,
      clock: board.link!.clock.kind,
      resolution: idle.resolution,
      idle: jitterOf(board, pin, idle),
      loaded: jitterOf(board, pin, loaded),
      bytesPerSecond,
    };
  } finally {
    board.remove(servo);
    await board.flush();
  }
}
