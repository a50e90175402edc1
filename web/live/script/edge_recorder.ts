import type { Stretch } from "../../../components/live/state.ts";
import type { Clock } from "../../../hw/links/clock.ts";

/** Past this many edges between two snapshots a pin is a clock, and is only sampled from then on. */
const MOST_EDGES = 8192;
/** How long such a pin rests between samples, so that watching it does not slow the emulator. */
const REST_SECONDS = 0.5;

/** An emulated chip's pins. */
interface Probe {
  level(pin: number): boolean;
  watch(pin: number, onEdge: (seconds: number) => void): () => void;
}

interface Watch {
  from: number;
  initial: boolean;
  edges: number[];
  /** Undefined while it rests. */
  stop: (() => void) | undefined;
}

/** Collects the edges on an emulated chip's pins. */
export class EdgeRecorder {
  readonly #watches = new Map<number, Watch>();

  constructor(private readonly probe: Probe, private readonly clock: Clock) {}

  /** Gives what has happened since the last call, and starts watching pins that are new. */
  collect(pins: readonly number[]): Stretch[] {
    const stretches: Stretch[] = [], now = this.clock.now();
    for (const pin of pins) {
      const watch = this.#watches.get(pin);
      if (watch && (watch.stop || watch.edges.length > 0)) {
        const { from, initial, edges, stop } = watch;
        const until = stop ? now : edges.at(-1)!;
        // An edge at the very time of the last call waits for the next stretch.
        if (stop && until <= from) continue;
        if (until > from) {
          stretches.push({ pin, from, until, initial, edges: new Float64Array(edges) });
        }
        const level = initial !== (edges.length % 2 === 1);
        Object.assign(watch, { from: until, initial: level, edges: [] });
      } else if (!watch || now > watch.from + REST_SECONDS) {
        this.#watch(pin);
      }
    }
    return stretches;
  }

  detach(): void {
    for (const { stop } of this.#watches.values()) stop?.();
    this.#watches.clear();
  }

  #watch(pin: number): void {
    const watch: Watch = {
      from: this.clock.now(),
      initial: this.probe.level(pin),
      edges: [],
      stop: this.probe.watch(pin, (seconds) => {
        if (watch.edges.push(seconds) < MOST_EDGES) return;
        watch.stop?.();
        watch.stop = undefined;
      }),
    };
    this.#watches.set(pin, watch);
  }
}
