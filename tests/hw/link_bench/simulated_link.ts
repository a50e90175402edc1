// A far end with chosen vices, on a clock that jumps from event to event, so figures are exact.
import { setImmediate as nextTask } from "node:timers/promises";
import { DeviceError } from "../../../base/errors.ts";
import type { Clock } from "../../../hw/links/clock.ts";
import { changeLine, DEFAULT_LINE } from "../../../hw/links/line.ts";
import type { LineSettings, Link } from "../../../hw/links/link.ts";

class JumpingClock implements Clock {
  readonly kind = "emulated";
  readonly realTime = false;
  #now = 0;
  #timers: { due: number; callback: () => void }[] = [];
  #running = false;

  now() {
    return this.#now;
  }

  after(seconds: number, callback: () => void) {
    const timer = { due: this.#now + seconds, callback };
    this.#timers.splice(this.#timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer);
    if (!this.#running) this.#run();
    return () => void (this.#timers = this.#timers.filter((other) => other !== timer));
  }

  async #run() {
    this.#running = true;
    for (await nextTask(); this.#timers.length > 0; await nextTask()) {
      const { due, callback } = this.#timers.shift()!;
      this.#now = due;
      callback();
    }
    this.#running = false;
  }
}

export interface FarEnd {
  /** Bytes a second that it handles. By default, what the line carries at 8N1. */
  pace?: number;
  /** Added to every round trip. */
  delay?: number;
  /** Answers are held until the next multiple of this time, as by a USB adapter. 1 ms by default. */
  timer?: number;
  /** Bytes that find this many waiting are dropped. */
  buffer?: number;
  /** It hears nothing before this time. */
  bootSeconds?: number;
  /** At any other rate it answers garbage. */
  baud?: number;
  unplugAt?: number;
  /** What it sends for each byte. By default, that byte. */
  answer?: (byte: number, seconds: number) => number[];
}

export class SimulatedLink implements Link {
  readonly name = "simulated";
  readonly clock = new JumpingClock();
  line: LineSettings;
  readonly bauds = new Set<number>();
  #answers: { due: number; byte: number }[] = [];
  #busyUntil = 0;
  #wake = () => {};

  constructor(readonly far: FarEnd = {}, baud = DEFAULT_LINE.baud) {
    this.line = { ...DEFAULT_LINE, baud };
  }

  configure(line: Partial<LineSettings>) {
    this.line = changeLine(this.line, line);
    return Promise.resolve();
  }

  /** Makes the far end send something unasked, at a time on the link's clock. */
  say(due: number, bytes: Iterable<number>) {
    const after = this.#answers.findLastIndex((answer) => answer.due <= due);
    this.#answers.splice(after + 1, 0, ...[...bytes].map((byte) => ({ due, byte })));
  }

  write(bytes: Uint8Array) {
    const { baud } = this.line, now = this.clock.now();
    const { pace = baud / 10, delay = 0, timer = 0.001, buffer = Infinity } = this.far;
    const { bootSeconds = 0, answer = (byte: number) => [byte] } = this.far;
    this.bauds.add(baud);
    for (const byte of now < bootSeconds ? [] : bytes) {
      if ((this.#busyUntil - now) * pace >= buffer) continue;
      this.#busyUntil = Math.max(now, this.#busyUntil) + 1 / pace;
      const due = Math.ceil((this.#busyUntil + delay) / timer) * timer;
      const said = (this.far.baud ?? baud) === baud ? answer(byte, now) : [byte << 3 & 0xff | 0x86];
      this.#answers.push(...said.map((byte) => ({ due, byte })));
    }
    this.#wake();
    return Promise.resolve();
  }

  async read(timeoutSeconds: number, signal?: AbortSignal) {
    const { clock } = this, { unplugAt = Infinity } = this.far;
    const deadline = Math.min(clock.now() + timeoutSeconds, unplugAt);
    const next = () => Math.min(deadline, this.#answers[0]?.due ?? Infinity);
    while (clock.now() < next() - 1e-12 && !signal?.aborted) {
      await new Promise<void>((resolve) => {
        const cancel = clock.after(next() - clock.now(), resolve);
        this.#wake = () => (cancel(), resolve());
      });
    }
    if (clock.now() >= unplugAt - 1e-12) throw new DeviceError("Lost simulated: it was unplugged");
    const later = this.#answers.findIndex(({ due }) => due > clock.now() + 1e-12);
    const arrived = this.#answers.splice(0, later < 0 ? Infinity : later);
    return Uint8Array.from(arrived, ({ byte }) => byte);
  }

  close() {
    return Promise.resolve();
  }
}
