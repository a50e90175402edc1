import type { Duration } from "../../base/units.ts";
import type { Board } from "../board/board.ts";
import { sleep } from "../links/clock.ts";
import {
  type Carrier,
  type CarrierOptions,
  checkBenchOptions,
  type Provenance,
  pulsesOf,
  roundTrips,
  secondsFrom,
  settleAt,
  traceWhile,
  withCarrier,
} from "./carrier.ts";

/** What `measureUpdateRate` takes. */
export interface UpdateRateOptions extends CarrierOptions {
  /** How long each rate is tried: "500ms" by default. */
  readonly duration?: Duration;
}

/** One rate that `measureUpdateRate` tried. */
export interface RateTrial {
  /** In levels a second. */
  rate: number;
  /** How many levels were set. */
  sent: number;
  /** How many of them the pin showed. */
  seen: number;
}

/** How many new levels a second a pin can show. */
export interface UpdateRate extends Provenance {
  /** Of the PWM, as measured, in hertz. */
  frequency: number;
  /** The highest rate tried at which 99% of the levels reached the pin; 0 where none did. */
  updatesPerSecond: number;
  /** A pin shows one level a period at most; below that, the host or the link fell behind. */
  limitedBy: "carrier" | "link";
  /** The rate of a loop that waits for the board to confirm each level. */
  confirmedPerSecond: number;
  /** The rates that were tried, with what came of each. */
  trials: RateTrial[];
}

/** A pulse that straddles two neighbours, or the last and the first, matches none of them. */
const LEVELS = [0.25, 0.35, 0.45, 0.55, 0.65, 0.75];
const MATCH = 0.03;
const SUSTAINED_SHARE = 0.99;
const PRECISION = 1.03;
const MOST_TRIALS = 14;
const BUFFER_BITS = 640;

/** How often a series of duties moves on to another of the levels, from the first level. */
export function countUpdates(duties: readonly number[]): number {
  const shown = duties.map((duty) => LEVELS.findIndex((level) => Math.abs(duty - level) < MATCH))
    .filter((index) => index >= 0);
  return shown.filter((index, i) => index !== (shown[i - 1] ?? 0)).length;
}

async function tryRate(
  board: Board,
  carrier: Carrier,
  { rate, seconds, lag }: { rate: number; seconds: number; lag: number },
): Promise<RateTrial> {
  const { channel, clock, period, provenance: { pin } } = carrier;
  const sent = Math.max(2, Math.round(rate * seconds));
  await settleAt(board, carrier, LEVELS[0]);
  const [trace] = await traceWhile(board, pin, sent / rate + lag, async () => {
    const start = clock.now();
    for (let update = 0; update < sent; update++) {
      const wait = start + update / rate - clock.now();
      if (wait > 0) await sleep(clock, wait);
      channel.set(LEVELS[(update + 1) % LEVELS.length]);
    }
    await board.flush();
  });
  return { rate, sent, seen: countUpdates(pulsesOf(trace).map(({ width }) => width / period)) };
}

export async function measureUpdateRate(
  board: Board,
  options: UpdateRateOptions,
): Promise<UpdateRate> {
  checkBenchOptions(options, "measureUpdateRate", ["frequency", "duration"]);
  const seconds = secondsFrom(0.05, options.duration ?? "500ms");
  return await withCarrier(board, options, async (carrier) => {
    const { frequency } = carrier.provenance;
    const trips = await roundTrips(board, carrier);
    // The last level may wait behind a full buffer.
    const lag = 3 * trips.longest + 3 * carrier.period + BUFFER_BITS / board.link!.line.baud;
    const trials: RateTrial[] = [];
    let [passed, failed] = [0, Infinity];
    let rate = Math.min(frequency, 1 / trips.mean);
    while (trials.length < MOST_TRIALS && passed < frequency && failed > passed * PRECISION) {
      options.onProgress?.(trials.length / MOST_TRIALS);
      const trial = await tryRate(board, carrier, { rate, seconds, lag });
      trials.push(trial);
      if (trial.seen >= trial.sent * SUSTAINED_SHARE) passed = rate;
      else failed = rate;
      rate = failed < Infinity ? (passed + failed) / 2 : Math.min(frequency, 2 * passed);
      if (rate < 1 / seconds) break;
    }
    return {
      ...carrier.provenance,
      updatesPerSecond: passed,
      limitedBy: passed * PRECISION >= frequency ? "carrier" : "link",
      confirmedPerSecond: 1 / trips.mean,
      trials,
    };
  });
}
