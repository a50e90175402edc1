import type { Trace, TraceChannel } from "../../signals/waveform/trace.ts";
import { CPU_HZ } from "../../uno_clock.ts";
import { PIN_COUNT } from "../chip/pins.ts";
import type { Uno } from "../uno.ts";

/** For each pin, so that a fast one does not push a slow one's edges out. */
const KEPT_EDGES = 16_384;
/** Watching a timer's output of megahertz would slow the run many times, so it is given up. */
const FASTEST_CYCLES_AN_EDGE = 8, FAST_EDGES = 4 * KEPT_EDGES;

/** One pin's newest edges. */
class EdgeRing {
  readonly #cycles: number[] = [];
  readonly #initial: boolean;
  #count = 0;
  #checkedAt: number;
  #givenUpAt: number | undefined;
  readonly #stop: () => void;

  constructor(uno: Uno, private readonly pin: number) {
    const { core, pins } = uno;
    this.#initial = pins.level(pin);
    this.#checkedAt = core.now;
    this.#stop = pins.watch(pin, () => {
      this.#cycles[this.#count++ % KEPT_EDGES] = core.now;
      if (this.#count % FAST_EDGES > 0) return;
      if (core.now - this.#checkedAt <= FAST_EDGES * FASTEST_CYCLES_AN_EDGE) {
        this.#givenUpAt = core.now;
        this.#stop();
      }
      this.#checkedAt = core.now;
    });
  }

  channel(start: number): TraceChannel {
    const lost = Math.max(0, this.#count - KEPT_EDGES), oldest = lost % KEPT_EDGES;
    const edges = [...this.#cycles.slice(oldest), ...this.#cycles.slice(0, oldest)]
      .map((cycle) => cycle / CPU_HZ);
    const unknown = [
      ...lost > 0 ? [{ from: start, to: edges[0] }] : [],
      ...this.#givenUpAt === undefined ? [] : [{ from: this.#givenUpAt / CPU_HZ, to: Infinity }],
    ];
    const initial = this.#initial !== (lost % 2 === 1);
    return { name: `pin ${this.pin}`, initial, edges, ...unknown.length > 0 && { unknown } };
  }
}

/** What every pin has done lately, for explaining a failure. */
export class PinHistory {
  readonly #rings: EdgeRing[];
  readonly #start: number;

  constructor(private readonly uno: Uno) {
    this.#start = uno.core.now / CPU_HZ;
    this.#rings = Array.from({ length: PIN_COUNT }, (_, pin) => new EdgeRing(uno, pin));
  }

  /** All twenty pins from the start. Where edges were not kept, the level is unknown. */
  trace(): Trace {
    const start = this.#start, end = this.uno.core.now / CPU_HZ;
    const channels = this.#rings.map((ring) => ring.channel(start));
    return { clock: "emulated", resolution: 1 / CPU_HZ, start, end, channels };
  }
}
