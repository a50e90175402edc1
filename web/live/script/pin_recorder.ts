import type { Stretch } from "../../../components/live/state.ts";
import type { Board } from "../../../hw/board/board.ts";

/** Past this many edges between two snapshots a pin is a clock, and is only sampled from then on. */
const MOST_EDGES = 8192;
/** How long such a pin rests between samples, so that watching it does not slow the emulator. */
const REST_SECONDS = 0.5;
/** How long a real board is watched on request. */
const TRACE_SECONDS = 0.1;

interface Watch {
  from: number;
  initial: boolean;
  edges: number[];
  /** Undefined while it rests. */
  stop: (() => void) | undefined;
}

/** Collects the edges on the pins of a board's channels. */
export class PinRecorder {
  readonly #watches = new Map<number, Watch>();
  readonly #traced: Stretch[] = [];

  constructor(readonly board: Board) {}

  /** Gives what has happened since the last call, and starts watching pins that are new. */
  collect(): Stretch[] {
    const stretches = this.#traced.splice(0);
    const { link, channels } = this.board;
    if (!link?.probe) return stretches;
    const now = link.clock.now();
    for (const { pin } of channels.flatMap(({ pins }) => pins)) {
      const watch = this.#watches.get(pin);
      if (watch && (watch.stop || watch.edges.length > 0)) {
        const { from, initial, edges, stop } = watch;
        const until = stop ? now : edges.at(-1)!;
        if (until > from) {
          stretches.push({ pin, from, until, initial, edges: new Float64Array(edges) });
        }
        Object.assign(watch, { from: until, initial: link.probe.level(pin), edges: [] });
      } else if (pin < link.probe.pinCount && (!watch || now > watch.from + REST_SECONDS)) {
        this.#watch(pin);
      }
    }
    return stretches;
  }

  /** A real board has no probe, but our firmware can time a pin's edges for a while. */
  async trace(pin: number): Promise<void> {
    const { start, end, channels: [{ initial, edges }] } = await this.board.trace(
      [pin],
      TRACE_SECONDS,
    );
    this.#traced.push({ pin, from: start, until: end, initial, edges });
  }

  detach(): void {
    for (const { stop } of this.#watches.values()) stop?.();
    this.#watches.clear();
  }

  #watch(pin: number): void {
    const { probe, clock } = this.board.link!;
    const watch: Watch = {
      from: clock.now(),
      initial: probe!.level(pin),
      edges: [],
      stop: probe!.watch(pin, (seconds) => {
        if (watch.edges.push(seconds) < MOST_EDGES) return;
        watch.stop?.();
        watch.stop = undefined;
      }),
    };
    this.#watches.set(pin, watch);
  }
}
