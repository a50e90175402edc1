import { UsageError } from "../../base/errors.ts";
import { sleep } from "../links/clock.ts";
import type { Link } from "../links/link.ts";
import { LedsChannel, type LedsOptions, type LedsState } from "./leds.ts";

/** The header has sixteen bits for the count less one. */
const MOST_LEDS = 65_536;
/** A receiver's WS2812 output masks its interrupts for this long, and it would miss bytes. */
const SHOW_SECONDS_PER_LED = 30e-6;
const BITS_PER_BYTE = 10;

/** LEDs behind any serial device that takes Adalight frames. The protocol confirms nothing. */
export class AdalightChannel extends LedsChannel {
  readonly #link: Link;
  readonly #listeners = new Set<() => void>();
  #waiting: LedsState | undefined;
  #sending: Promise<void> | undefined;
  #failure: unknown;
  #closed = false;
  /** Whether the last frame had a colour, and when the receiver will have shown it. */
  #lit = false;
  #busyUntil = -Infinity;

  /** Scripts get one from `adalight(bench, device, options)`. */
  constructor(link: Link, options: LedsOptions) {
    const host = {
      now: () => link.clock.now(),
      changed: () => this.#listeners.forEach((tell) => tell()),
    };
    super(host, [], MOST_LEDS, { name: `adalight ${link.name}`, ...options });
    this.#link = link;
  }

  /** Hears of each change of state. Returns the function that stops it. */
  onChange(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** A dark frame leaves before this returns, and another follows when the receiver is ready. */
  override makeSafe(): void {
    if (this.#closed) return;
    if (this.#lit) {
      this.#write({ ...this.state, pixels: this.state.pixels.map(() => 0) })
        .catch((error) => this.#failure = error);
    }
    super.makeSafe();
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
    try {
      super.makeSafe();
    } finally {
      this.#closed = true;
      await this.flush();
    }
  }

  /** Sends the newest frame once the line is free. */
  protected override transmit(state: LedsState): void {
    if (this.#closed) throw new UsageError(`Cannot use "${this.name}": it is closed`);
    this.#waiting = state;
    this.#sending ??= this.#send();
  }

  async #send(): Promise<void> {
    const { clock } = this.#link;
    try {
      // The caller's own synchronous code goes on first, so its changes make one frame.
      await Promise.resolve();
      while (true) {
        const state = this.#waiting, busyUntil = this.#busyUntil;
        if (busyUntil > clock.now()) await sleep(clock, Math.max(busyUntil - clock.now(), 1e-6));
        else if (!state) return;
        else {
          this.#waiting = undefined;
          await this.#write(state);
        }
      }
    } catch (error) {
      this.#failure = error;
    } finally {
      this.#sending = undefined;
    }
  }

  #write(state: LedsState): Promise<void> {
    const { clock, line } = this.#link;
    const last = state.pixels.length - 1, high = last >> 8, low = last & 255;
    const header = [...new TextEncoder().encode("Ada"), high, low, high ^ low ^ 0x55];
    const frame = Uint8Array.from([...header, ...this.wireColours(state).flat()]);
    this.#lit = state.pixels.some(Boolean);
    this.#busyUntil = Math.max(this.#busyUntil, clock.now()) +
      frame.length * BITS_PER_BYTE / line.baud + state.pixels.length * SHOW_SECONDS_PER_LED;
    return this.#link.write(frame);
  }
}
