import { changeLine, type LineOptions, type LineSettings } from "../../links/line.ts";
import { checkBytes, closedError } from "../../links/link_checks.ts";
import { CPU_HZ } from "../../uno_clock.ts";
import type { Alarm } from "../chip/core.ts";
import { FrameDriver, FrameSampler } from "../chip/uart_pins.ts";
import type { EmulatedClock } from "../emulated_clock.ts";
import { Inbox } from "../inbox.ts";
import { News } from "../news.ts";
import type { RunningChip } from "../running_chip.ts";
import { type Frame, frameCycles, type FrameFormat } from "../wire.ts";
import type { TappedLink } from "./serial.ts";

/** A UART outside the chip, on any two pins. `rx` and `tx` are the firmware's, as it names them. */
export class SoftSerialLink implements TappedLink {
  readonly name: string;
  readonly clock: EmulatedClock;
  readonly received = new News<number>();
  readonly written = new News<Uint8Array>();
  readonly #chip: RunningChip;
  readonly #inbox: Inbox;
  readonly #driver: FrameDriver;
  readonly #frameEnd: Alarm;
  readonly #stopListening: () => void;
  readonly #waiting: Iterator<number>[] = [];

  constructor(chip: RunningChip, rx: number, tx: number, public line: LineSettings) {
    const { uno, uno: { core, pins } } = this.#chip = chip, lasting = { lasts: true };
    this.name = `pin ${tx} of ${chip.name}`;
    this.clock = chip.clock;
    this.#inbox = new Inbox(chip);
    this.#driver = new FrameDriver(core, pins, rx, (high) => uno.setInput(rx, high), lasting);
    this.#frameEnd = core.alarm(() => this.#sendNext(), lasting);
    const receiver = () => ({ format: this.#format, receive: (one: Frame) => this.#receive(one) });
    const sampler = new FrameSampler(core, () => pins.level(tx), receiver, lasting);
    uno.setInput(rx, true);
    pins.pull(tx, true);
    this.#stopListening = pins.watch(tx, (high) => sampler.edge(high));
  }

  configure(line: LineOptions): Promise<void> {
    return Promise.try(() => void (this.line = changeLine(this.line, line)));
  }

  write(bytes: Uint8Array): Promise<void> {
    return Promise.try(() => {
      if (this.#chip.closed) throw closedError(this.name);
      checkBytes(bytes);
      this.written.tell(bytes);
      this.#waiting.push(bytes.slice().values());
      if (this.#frameEnd.due === Infinity) this.#sendNext();
    });
  }

  read(timeoutSeconds: number, signal?: AbortSignal): Promise<Uint8Array> {
    return this.#inbox.read(timeoutSeconds, signal);
  }

  close(): Promise<void> {
    this.#waiting.length = 0;
    return Promise.resolve(this.#stopListening());
  }

  get #format(): FrameFormat {
    return { ...this.line, cyclesPerBit: CPU_HZ / this.line.baud };
  }

  #sendNext(): void {
    for (; this.#waiting.length > 0; this.#waiting.shift()) {
      const { done, value } = this.#waiting[0].next();
      if (done) continue;
      this.#driver.send(value, this.#format);
      return this.#frameEnd.after(frameCycles(this.#format));
    }
  }

  /** A line that stays low for a whole frame is a break, and no byte. */
  #receive({ byte, framingError }: Frame): void {
    if (framingError && byte === 0) return;
    this.#inbox.add(byte);
    this.received.tell(byte);
    this.#inbox.deliver();
  }
}
