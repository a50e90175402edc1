import type { Stretch } from "../../../components/live/state.ts";
import type { Board } from "../../../hw/board/board.ts";
import { EdgeRecorder } from "./edge_recorder.ts";

/** How long a real board is watched on request. */
const TRACE_SECONDS = 0.1;

/** Collects the edges on the pins of a board's channels. */
export class PinRecorder {
  readonly #traced: Stretch[] = [];
  #edges: EdgeRecorder | undefined;

  constructor(readonly board: Board) {}

  /** Gives what has happened since the last call, and starts watching pins that are new. */
  collect(): Stretch[] {
    const traced = this.#traced.splice(0);
    const { link, channels } = this.board, probe = link?.probe;
    if (!probe) return traced;
    const pins = channels.flatMap(({ pins }) => pins.map(({ pin }) => pin));
    this.#edges ??= new EdgeRecorder(probe, link.clock);
    return [...traced, ...this.#edges.collect(pins.filter((pin) => pin < probe.pinCount))];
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
    this.#edges?.detach();
    this.#edges = undefined;
  }
}
