import { UsageError } from "../errors.ts";
import { sleep } from "../links/clock.ts";
import type { Link } from "../links/link.ts";
import { LedsChannel, type LedsOptions } from "./leds.ts";
import type { LedsState } from "./state.ts";

/** The header has sixteen bits for the count less one. */
const MOST_LEDS = 65_536;
/** A receiver's WS2812 output masks its interrupts for this long, and it would miss bytes. */
const SHOW_SECONDS_PER_LED = 30e-6;
const BITS_PER_BYTE = 10;

/** LEDs behind any serial device that takes Adalight frames. The protocol confirms nothing. */
export class AdalightChannel extends LedsChannel {
  readonly #link: Link;
  #waiting: LedsState | undefined;
  #sending: Promise<void> | undefined;
  #failure: unknown;
  #closed = false;

  constructor(link: Link, options: LedsOptions) {
    const host = { now: () => link.clock.now(), changed: () => {} };
    super(host, [], MOST_LEDS, { name: `adalight ${link.name}`, ...options });
    this.#link = link;
  }

  /** Resolves when the newest frame has had the time to leave. */
  async flush(): Promise<void> {
    await this.#sending;
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure;
  }

  /** Darkens the LEDs, and leaves the link open. */
  async close(): Promise<void> {
    if (this.#closed) return;
    this.makeSafe();
    this.#closed = true;
    await this.flush();
  }

  protected override transmit(state: LedsState): void {
    if (this.#closed) throw new UsageError(`Cannot use "${this.name}": it is closed`);
    this.#waiting = state;
    this.#sending ??= this.#send();
  }

  async #send(): Promise<void> {
    try {
      // The caller's own synchronous code goes on first, so its changes make one frame.
      await Promise.resolve();
      for (let state; (state = this.#waiting);) {
        this.#waiting = undefined;
        const last = state.pixels.length - 1, high = last >> 8, low = last & 255;
        const header = [...new TextEncoder().encode("Ada"), high, low, high ^ low ^ 0x55];
        const frame = Uint8Array.from([...header, ...this.wireColours(state).flat()]);
        await this.#link.write(frame);
        const onWire = frame.length * BITS_PER_BYTE / this.#link.line.baud;
        await sleep(this.#link.clock, onWire + state.pixels.length * SHOW_SECONDS_PER_LED);
      }
    } catch (error) {
      this.#failure = error;
    } finally {
      this.#sending = undefined;
    }
  }
}
