// What the PWM benchmarks share: a channel of their own, and pulses as the pin made them.
import { checkOptions } from "../../base/checks.ts";
import { DeviceError, UsageError } from "../../base/errors.ts";
import { type Duration, toSeconds } from "../../base/units.ts";
import type { Board } from "../board/board.ts";
import type { PwmChannel } from "../channels/pwm.ts";
import { type Clock, type ClockKind, sleep } from "../links/clock.ts";
import { analyseTrace } from "../signals/waveform/analyse_trace.ts";
import type { Trace } from "../signals/waveform/trace.ts";

/** What every PWM benchmark takes. */
export interface PinOptions {
  /** A pin that no channel holds. It is left in its safe state. */
  readonly pin: number;
  /** Told which share of the benchmark is done. */
  readonly onProgress?: (fraction: number) => void;
}

/** What the benchmarks that change a PWM level take. */
export interface CarrierOptions extends PinOptions {
  /** The PWM frequency to set; by default the pin's own. */
  readonly frequency?: number | string;
}

/** Where a benchmark's figures come from. */
export interface Provenance {
  /** The pin that was driven and watched. */
  pin: number;
  /** Whether the times are an emulated board's, or real. */
  clock: ClockKind;
  /** The step of the edges' times, in seconds. */
  resolution: number;
}

export interface Carrier {
  readonly channel: PwmChannel;
  readonly clock: Clock;
  /** As measured, in seconds. */
  readonly period: number;
  readonly provenance: Provenance & { frequency: number };
}

export function checkBenchOptions(options: PinOptions, call: string, own: readonly string[]): void {
  checkOptions(call, options ?? {}, ["pin", ...own, "onProgress"]);
  if (options?.pin === undefined) {
    throw new UsageError(`Cannot run ${call} without a pin\nGive one, as in { pin: 9 }.`);
  }
}

export function countFrom(least: number, most: number, count: number, what: string): number {
  if (Number.isInteger(count) && count >= least && count <= most) return count;
  throw new UsageError(
    `Cannot use ${count} ${what}\nGive a whole number from ${least} to ${most}.`,
  );
}

export function secondsFrom(least: number, duration: Duration): number {
  const seconds = toSeconds(duration);
  if (seconds >= least) return seconds;
  throw new UsageError(`Cannot measure in ${seconds} s\nGive a duration of ${least} s or more.`);
}

export function noPulses(board: Board, pin: number): DeviceError {
  return new DeviceError(
    `Cannot measure pin ${pin} of ${board.device}: it makes no pulses\n` +
      "Check that nothing holds the pin high or low.",
  );
}

/** Each whole high pulse of a trace's first channel. */
export function pulsesOf({ channels: [{ initial, edges }] }: Trace) {
  const pulses: { rise: number; width: number }[] = [];
  for (let at = initial ? 1 : 0; at + 1 < edges.length; at += 2) {
    pulses.push({ rise: edges[at], width: edges[at + 1] - edges[at] });
  }
  return pulses;
}

/** Traces a pin, and runs `work` from the moment that the recording does. */
export async function traceWhile<Result>(
  board: Board,
  pin: number,
  seconds: number,
  work: () => Promise<Result>,
): Promise<[Trace, Result]> {
  const started = Promise.withResolvers<void>();
  const tracing = board.trace([pin], seconds, { onStart: started.resolve });
  const working = Promise.race([started.promise, tracing]).then(work);
  // Neither may be left running when the other fails.
  await Promise.allSettled([tracing, working]);
  return [await tracing, await working];
}

/** Seconds for one level to be set and confirmed: the longest and the mean of a few. */
export async function roundTrips(board: Board, { channel, clock }: Carrier) {
  const times = [];
  for (let trip = 0; trip < 10; trip++) {
    const start = clock.now();
    channel.set(trip % 2 ? 0.5 : 0.25);
    await board.flush();
    times.push(clock.now() - start);
  }
  return { longest: Math.max(...times), mean: times.reduce((a, b) => a + b) / times.length };
}

/** Sets a level, and waits until the pulses begun at the last one are over. */
export async function settleAt(board: Board, carrier: Carrier, level: number): Promise<void> {
  carrier.channel.set(level);
  await board.flush();
  await sleep(carrier.clock, 2 * carrier.period);
}

/** Runs a benchmark on a PWM channel whose period is known, and removes the channel after it. */
export async function withCarrier<Result>(
  board: Board,
  { pin, frequency }: CarrierOptions,
  benchmark: (carrier: Carrier) => Promise<Result>,
): Promise<Result> {
  await board.flush();
  const channel = board.pwm(pin, frequency === undefined ? {} : { frequency });
  try {
    channel.set(0.5);
    await board.sleep("25ms");
    for (const seconds of [0.05, 1, 30]) {
      const trace = await board.trace([pin], seconds);
      const [{ periods, period: { median: period } }] = analyseTrace(trace);
      if (periods < 3) continue;
      const { clock } = board.link!;
      const { resolution } = trace;
      const provenance = { pin, clock: clock.kind, resolution, frequency: 1 / period };
      return await benchmark({ channel, clock, period, provenance });
    }
    throw noPulses(board, pin);
  } finally {
    board.remove(channel);
    await board.flush();
  }
}
