import { LatencyRecord } from "./latency_record.ts";
import type { Plan } from "./options.ts";
import { type Measured, reportProgress } from "./progress.ts";
import type { Latency, LinkInterval } from "./result.ts";

const PROGRESS_SECONDS = 0.1;
/** Past this many, neighbours are joined, so that a long run takes no more memory. */
export const MOST_INTERVALS = 240;
/** The share of a run that is warm-up, and the most that a growing window may stretch it to. */
const WARM_UP = 0.1, LONGEST_WARM_UP = 0.4;
/** In a shorter run, an arrival that the host noticed late would make the rate too high. */
const SHORTEST_WALL_SECONDS = 0.25;

interface Reading {
  readonly seconds: number;
  readonly bytes: number;
}

function intervalBetween(from: Reading, to: Reading): LinkInterval {
  const bytes = to.bytes - from.bytes, seconds = to.seconds - from.seconds;
  const bytesPerSecond = seconds > 0 ? bytes / seconds : 0;
  return { start: from.seconds, end: to.seconds, bytes, bytesPerSecond };
}

const START: Reading = { seconds: 0, bytes: 0 };

/** Times a run: its rate, its intervals and its progress. */
export class Meter {
  readonly #start: number;
  #intervalSeconds: number;
  #edges = [START];
  #nextEdge: number;
  #warm: Reading | undefined;
  #previous = START;
  #latest = START;
  #reported = START;
  #roundTrips = { count: 0, seconds: 0 };
  #allRoundTrips: LatencyRecord | undefined;

  constructor(
    private readonly link: Measured,
    private readonly plan: Pick<Plan, "interval" | "duration" | "bytes">,
  ) {
    this.#start = link.clock.now();
    this.#nextEdge = this.#intervalSeconds = plan.interval;
  }

  elapsed(): number {
    return this.link.clock.now() - this.#start;
  }

  /** Takes the count of right bytes so far, after every read, even an empty one. */
  record(seconds: number, bytes: number): void {
    const reading = { seconds, bytes };
    if (bytes > this.#latest.bytes) {
      this.#previous = this.#latest;
      this.#latest = reading;
      if (!this.#warm && (seconds >= 0.5 || this.#fraction(reading) >= WARM_UP)) {
        this.#warm = reading;
      }
    }
    if (seconds >= this.#nextEdge) this.#closeInterval(reading);
    if (seconds - this.#reported.seconds >= PROGRESS_SECONDS) this.#report(reading);
  }

  recordRoundTrip(seconds: number): void {
    this.#roundTrips.count++;
    this.#roundTrips.seconds += seconds;
    (this.#allRoundTrips ??= new LatencyRecord()).add(seconds);
  }

  /** Of the round trips so far; undefined where there were none. */
  latency(): Latency | undefined {
    return this.#allRoundTrips?.summary();
  }

  /** Says that the run has not found its pace yet. */
  stillWarming(): void {
    if (this.#fraction(this.#latest) < LONGEST_WARM_UP) this.#warm = undefined;
  }

  /** `bytes` includes any that only the final account found to be right. */
  finish(bytes: number): { seconds: number; bytesPerSecond: number; intervals: LinkInterval[] } {
    const latest = this.#latest, { seconds } = latest;
    // From one arrival to another, which leaves out the link's delay. A short run may have come in
    // a lump or two, and then only its whole time is a fair measure.
    const brief = this.link.clock.kind === "wall" && seconds < SHORTEST_WALL_SECONDS;
    const from = !brief && this.#warm && this.#warm.seconds <= seconds / 2 ? this.#warm : START;
    // An adapter's timer can hold the last, partial lump back for as long as a full one.
    const lastIsBrief = from !== START && seconds - this.#previous.seconds < seconds / 10;
    return {
      seconds,
      bytesPerSecond: intervalBetween(from, lastIsBrief ? this.#previous : latest).bytesPerSecond,
      intervals: this.intervalsUntil(seconds, bytes),
    };
  }

  /** The intervals of a run that ended at `seconds`. A short last one joins its neighbour. */
  intervalsUntil(seconds: number, bytes: number): LinkInterval[] {
    const edges = this.#edges.filter((edge, at) =>
      at === 0 || edge.seconds < seconds - this.#intervalSeconds / 4
    );
    if (bytes > 0) edges.push({ seconds, bytes });
    return edges.slice(1).map((edge, at) => intervalBetween(edges[at], edge));
  }

  #fraction({ seconds, bytes }: Reading): number {
    return Math.min(1, Math.max(seconds / this.plan.duration, bytes / this.plan.bytes));
  }

  #closeInterval(reading: Reading): void {
    if (this.#edges.push(reading) > MOST_INTERVALS) {
      this.#edges = this.#edges.filter((_, at) => at % 2 === 0);
      this.#intervalSeconds *= 2;
    }
    const length = this.#intervalSeconds;
    this.#nextEdge = (Math.floor(reading.seconds / length + 1e-9) + 1) * length;
  }

  #report(reading: Reading): void {
    const { count, seconds } = this.#roundTrips;
    reportProgress(this.link, {
      seconds: reading.seconds,
      bytesPerSecond: intervalBetween(this.#reported, reading).bytesPerSecond,
      latency: count > 0 ? seconds / count : undefined,
      histogram: this.latency()?.histogram,
      fraction: this.#fraction(reading),
    });
    this.#reported = reading;
    this.#roundTrips = { count: 0, seconds: 0 };
  }
}
