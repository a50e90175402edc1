import type { Board } from "../board/board.ts";
import { analyseTrace } from "../signals/waveform/analyse_trace.ts";
import {
  type CarrierOptions,
  checkBenchOptions,
  countFrom,
  type Provenance,
  settleAt,
  withCarrier,
} from "./carrier.ts";

/** What `measureLinearity` takes. */
export interface LinearityOptions extends CarrierOptions {
  /** The number of equal steps from 0 to 1: 20 by default. */
  readonly steps?: number;
}

/** Duties and their errors are shares of the period. */
export interface LineFit {
  /** The largest distance of a measured duty from the commanded one. */
  maxError: number;
  /** Of the least-squares line through the points. */
  gain: number;
  /** That line's duty where 0 is commanded. */
  offset: number;
  /** The largest distance of a point from that line. */
  linearityError: number;
  /** Whether no higher level gave a lower duty. */
  monotonic: boolean;
}

/** How closely a pin's duty followed the levels that were set. */
export interface Linearity extends Provenance, LineFit {
  /** Of the PWM, as measured, in hertz. */
  frequency: number;
  /** One for each step from 0 to 1, as shares of the period. */
  points: { commanded: number; measured: number; error: number }[];
}

const PERIODS_A_STEP = 10;

export function fitLine(points: readonly { commanded: number; measured: number }[]): LineFit {
  type Term = (commanded: number, measured: number) => number;
  const terms = (term: Term) => points.map(({ commanded, measured }) => term(commanded, measured));
  const mean = (term: Term) => terms(term).reduce((a, b) => a + b) / points.length;
  const largest = (term: Term) => terms(term).reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  const [meanX, meanY] = [mean((x) => x), mean((_, y) => y)];
  const gain = mean((x, y) => (x - meanX) * (y - meanY)) / mean((x) => (x - meanX) ** 2);
  const offset = meanY - gain * meanX;
  return {
    maxError: largest((x, y) => y - x),
    gain,
    offset,
    linearityError: largest((x, y) => y - (gain * x + offset)),
    // Two levels that round to one duty differ only by the arithmetic's last digits.
    monotonic: points.every(({ measured }, i) => !(measured < points[i - 1]?.measured - 1e-9)),
  };
}

export async function measureLinearity(
  board: Board,
  options: LinearityOptions,
): Promise<Linearity> {
  checkBenchOptions(options, "measureLinearity", ["frequency", "steps"]);
  const steps = countFrom(2, 4096, options.steps ?? 20, "steps");
  return await withCarrier(board, options, async (carrier) => {
    const points = [];
    for (let step = 0; step <= steps; step++) {
      options.onProgress?.(step / (steps + 1));
      const commanded = step / steps;
      await settleAt(board, carrier, commanded);
      const trace = await board.trace([options.pin], (PERIODS_A_STEP + 1) * carrier.period);
      const [{ duty: measured }] = analyseTrace(trace);
      points.push({ commanded, measured, error: measured - commanded });
    }
    return { ...carrier.provenance, ...fitLine(points), points };
  });
}
