// The rate of a stream that somebody else paces, from the times at which its bytes were read.

interface Arrival {
  readonly seconds: number;
  /** All that had come by then. */
  readonly bytes: number;
}

/** Past this many, every second one is dropped, so that a long run takes no more memory. */
const MOST_KEPT = 8192;
const FIRST_SLOT_SECONDS = 1e-4;
const PARTS = 5;
/** A stream is steady if each part of it comes this near to one line, as a share of the run. */
const STEADY = 0.01;

/** Times count from the first arrival. */
export class Arrivals {
  bytes = 0;
  readonly #kept: Arrival[] = [];
  #slotSeconds = FIRST_SLOT_SECONDS;
  #last = 0;
  #longestGap = 0;

  /** `since` is when the wait for these bytes began: the time before it was ours, and no silence. */
  add(seconds: number, count: number, since: number): void {
    const kept = this.#kept, slot = (time: number) => Math.floor(time / this.#slotSeconds);
    this.#longestGap = Math.max(this.#longestGap, seconds - since);
    if (kept.length > 0 && slot(seconds) === slot(this.#last)) kept.pop();
    kept.push({ seconds, bytes: this.bytes += count });
    this.#last = seconds;
    while (kept.length > MOST_KEPT) {
      this.#slotSeconds *= 2;
      const endsSlot = ({ seconds }: Arrival, at: number) =>
        at === kept.length - 1 || slot(seconds) < slot(kept[at + 1].seconds);
      kept.splice(0, kept.length, ...kept.filter(endsSlot));
    }
  }

  /** The longest time without a byte, in a run that ended at `end`. */
  longestSilence(end: number): number {
    return Math.max(this.#longestGap, end - this.#last);
  }

  /** Whether the silence at the end is longer than the stream's own rhythm explains. */
  stoppedBefore(end: number): boolean {
    return end - this.#last > Math.max(1.5 * this.#longestGap, end / 20);
  }

  /**
   * The pace of a steady stream, or undefined for any other. A byte can be read late but never
   * early, so the truest arrival in each part of the run is the one furthest ahead of the pace.
   * In a stream of bursts, that is the end of one.
   */
  steadyRate(end: number): number | undefined {
    const span = this.#last;
    if (span === 0 || this.stoppedBefore(end)) return;
    const partOf = ({ seconds }: Arrival) =>
      Math.min(PARTS - 1, Math.floor(PARTS * seconds / span));
    const parts = [...Map.groupBy(this.#kept, partOf).values()];
    if (parts.length < 3) return;
    let rate = (this.bytes - this.#kept[0].bytes) / span, truest: Arrival[] = [];
    const lateness = ({ seconds, bytes }: Arrival) => seconds - bytes / rate;
    for (let round = 0; round < 3; round++) {
      truest = parts.map((part) => part.reduce((a, b) => lateness(b) < lateness(a) ? b : a));
      const first = truest[0], last = truest.at(-1)!;
      rate = (last.bytes - first.bytes) / (last.seconds - first.seconds);
    }
    const onLine = (one: Arrival) => Math.abs(lateness(one) - lateness(truest[0])) <= STEADY * span;
    return truest.every(onLine) ? rate : undefined;
  }
}
