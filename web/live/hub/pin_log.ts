import type { Lane, Stretch } from "../../../components/live/state.ts";
import { PwmAnalyser } from "../../../hw/signals/waveform/analyser.ts";
import { rhythmOf } from "./rhythm.ts";

/** About a minute of an Uno's PWM. */
const KEPT_EDGES = 100_000;
const SHOWN_EDGES = 600;
const MEASURED_SECONDS = 0.1;
/** The edges of two whole periods. */
const FEWEST_JUDGED = 5;

/** One pin's newest edges, without a gap. */
export class PinLog {
  #from = 0;
  #until = -1;
  #initial = false;
  #edges: number[] = [];

  constructor(readonly pin: number) {}

  add({ from, until, initial, edges }: Stretch): void {
    if (from !== this.#until) [this.#from, this.#initial, this.#edges] = [from, initial, []];
    for (let index = 0; index < edges.length; index++) this.#edges.push(edges[index]);
    this.#until = until;
    if (this.#edges.length > KEPT_EDGES * 1.2) {
      // An even number goes, so that the initial level stays true.
      this.#from = this.#edges.splice(0, (this.#edges.length - KEPT_EDGES) & ~1).at(-1)!;
    }
  }

  /** The edges that lead up to a time; undefined where the log does not reach back so far. */
  laneUntil(seconds: number): Lane | undefined {
    const until = Math.min(seconds, this.#until);
    if (until <= this.#from) return undefined;
    const end = this.#countUpTo(until), start = Math.max(0, end - SHOWN_EDGES);
    const recent = this.#countUpTo(until - MEASURED_SECONDS);
    const judged = this.#edges.slice(Math.max(0, Math.min(recent, end - FEWEST_JUDGED)), end);
    return {
      pin: this.pin,
      from: this.#edges[start - 1] ?? this.#from,
      until,
      initial: this.#levelAfter(start),
      edges: this.#edges.slice(start, end),
      measured: this.#measure(recent, end, until),
      rhythm: rhythmOf(judged, this.#levelAfter(end), until),
    };
  }

  #measure(start: number, end: number, until: number): Lane["measured"] {
    const analyser = new PwmAnalyser();
    analyser.change(Math.max(this.#from, until - MEASURED_SECONDS), this.#levelAfter(start));
    for (let index = start; index < end; index++) {
      analyser.change(this.#edges[index], this.#levelAfter(index + 1));
    }
    const { periods, frequency, duty, period } = analyser.result();
    return periods > 0
      ? { frequency, duty, highSeconds: duty * period.mean }
      : { frequency: 0, duty: +this.#levelAfter(end), highSeconds: 0 };
  }

  #levelAfter(edgeCount: number): boolean {
    return this.#initial !== (edgeCount % 2 === 1);
  }

  #countUpTo(seconds: number): number {
    let low = 0, high = this.#edges.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#edges[middle] <= seconds) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
