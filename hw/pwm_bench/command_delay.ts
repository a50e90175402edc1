import { DeviceError } from "../../base/errors.ts";
import type { Board } from "../board/board.ts";
import { sleep } from "../links/clock.ts";
import { RunningStats, type Spread, spreadOf } from "../signals/waveform/running_stats.ts";
import {
  type Carrier,
  type CarrierOptions,
  checkBenchOptions,
  countFrom,
  type Provenance,
  pulsesOf,
  roundTrips,
  settleAt,
  traceWhile,
  withCarrier,
} from "./carrier.ts";

/** What `measureCommandDelay` takes. */
export interface CommandDelayOptions extends CarrierOptions {
  /** How many commands to time: 50 by default. */
  readonly trials?: number;
}

/** How long new levels took to reach a pin. Times are in seconds. */
export interface CommandDelay extends Provenance {
  /** Of the PWM, as measured, in hertz. */
  frequency: number;
  /** From `set` to the rising edge of the first pulse of the new width. */
  delay: Spread;
  /** Each trial's, in order. */
  delays: number[];
  /** How far the board's clock may be from the host's; 0 where the pins are watched directly. */
  uncertainty: number;
}

/** Its multiples spread evenly over a period, so that no phase of the carrier is favoured. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const LEVELS = [0.25, 0.75];
const LONGEST_WAIT_SECONDS = 2;

/** A busy host can send its command after the recording has ended, so the window may grow. */
async function timeCommand(board: Board, carrier: Carrier, trial: number, window: number) {
  const { channel, clock, period, provenance: { pin } } = carrier;
  const [from, to] = trial % 2 ? LEVELS.toReversed() : LEVELS;
  for (;; window *= 4) {
    await settleAt(board, carrier, from);
    const asked = clock.now();
    const [trace, { started, sent }] = await traceWhile(board, pin, window, async () => {
      const started = clock.now();
      await sleep(clock, (trial * GOLDEN % 1) * period);
      const sent = clock.now();
      channel.set(to);
      await board.flush();
      return { started, sent };
    });
    const changed = pulsesOf(trace).find(({ width }) => Math.abs(width / period - to) < 0.1);
    // The recording began at some time between the request and its answer.
    const uncertainty = Math.max(trace.start - asked, started - trace.start);
    if (changed) return { delay: Math.max(0, changed.rise - sent), uncertainty };
    if (window > LONGEST_WAIT_SECONDS) {
      throw new DeviceError(
        `Cannot time a command on ${board.device}: pin ${pin} did not change in ` +
          `${window.toFixed(1)} s`,
      );
    }
  }
}

export async function measureCommandDelay(
  board: Board,
  options: CommandDelayOptions,
): Promise<CommandDelay> {
  checkBenchOptions(options, "measureCommandDelay", ["frequency", "trials"]);
  const trials = countFrom(1, 100_000, options.trials ?? 50, "trials");
  return await withCarrier(board, options, async (carrier) => {
    const window = 4 * carrier.period + 2 * (await roundTrips(board, carrier)).longest;
    const delays = [];
    const [tally, uncertainties] = [new RunningStats(), new RunningStats()];
    for (let trial = 0; trial < trials; trial++) {
      options.onProgress?.(trial / trials);
      const { delay, uncertainty } = await timeCommand(board, carrier, trial, window);
      delays.push(delay);
      tally.add(delay);
      uncertainties.add(uncertainty);
    }
    const uncertainty = board.link!.probe ? 0 : spreadOf(uncertainties.bins()).max;
    return { ...carrier.provenance, delay: spreadOf(tally.bins()), delays, uncertainty };
  });
}
