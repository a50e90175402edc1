import { plain } from "../../base/text.ts";
import { changeLine, type LineOptions, type LineSettings } from "../links/line.ts";
import type { Link } from "../links/link.ts";
import { checkBytes, checkHeartbeat, closedError } from "../links/link_checks.ts";
import { CPU_HZ } from "../uno_clock.ts";
import type { Alarm } from "./chip/core.ts";
import type { EmulatedClock } from "./emulated_clock.ts";
import { loadUno } from "./firmware_file.ts";
import { Inbox } from "./inbox.ts";
import { News } from "./news.ts";
import { RunningChip } from "./running_chip.ts";
import type { Uno } from "./uno.ts";
import { UsbBridge } from "./usb_bridge.ts";
import { frameCycles } from "./wire.ts";

/** Waking the host costs more than emulating a byte, so those of a burst reach it in packets. */
const PACKET_BYTES = 24, PACKET_CYCLES = CPU_HZ / 4000;

/** The serial line to an emulated Uno. A burst has arrived when its last stop bit has, either way. */
export class EmulatedLink implements Link {
  readonly name: string;
  readonly probe: Uno;
  readonly clock: EmulatedClock;
  /** Each byte from the chip as it arrives, and each write as it is handed over. */
  readonly received = new News<number>();
  readonly written = new News<Uint8Array>();
  readonly #bridge: UsbBridge;
  readonly #packetEnd: Alarm;
  readonly #inbox: Inbox;
  #line: LineSettings;
  #follows: boolean;

  /** One that `follows` takes the firmware's rate and framing, until it is configured. */
  constructor(readonly chip: RunningChip, line: LineSettings, { follows = false } = {}) {
    ({ name: this.name, uno: this.probe, clock: this.clock } = chip);
    this.#line = line;
    this.#follows = follows;
    this.#inbox = new Inbox(chip);
    this.#bridge = new UsbBridge(chip.uno, follows ? {} : line, (byte) => this.#receive(byte));
    this.#packetEnd = chip.uno.core.alarm(() => this.#deliver(), { lasts: true });
  }

  get line(): LineSettings {
    if (!this.#follows) return this.#line;
    const { cyclesPerBit, ...framing } = this.probe.usart.format;
    return { ...this.#line, ...framing, baud: Math.round(CPU_HZ / cyclesPerBit) } as LineSettings;
  }

  /** How many written bytes have yet to start on their way to the chip. */
  get backlog(): number {
    return this.#bridge.backlog;
  }

  configure(line: LineOptions): Promise<void> {
    return Promise.try(() => {
      if (this.chip.closed) throw closedError(this.name);
      this.#bridge.settings = this.#line = changeLine(this.line, line);
      this.#follows = false;
    });
  }

  write(bytes: Uint8Array): Promise<void> {
    return Promise.try(() => {
      if (this.chip.closed) throw closedError(this.name);
      checkBytes(bytes);
      this.written.tell(bytes);
      this.#bridge.send(bytes);
      this.clock.noteTraffic();
    });
  }

  /** Beats in emulated time, and does not make it pass. A busy script stops the board as well. */
  heartbeat(byte: number, everySeconds: number): () => void {
    checkHeartbeat(byte, everySeconds);
    const { core } = this.probe;
    const beat = () => {
      this.#bridge.send(Uint8Array.of(byte));
      alarm.after(Math.round(everySeconds * CPU_HZ));
    };
    const alarm = core.alarm(beat, { lasts: true });
    beat();
    return () => core.forget(alarm);
  }

  read(timeoutSeconds: number, signal?: AbortSignal): Promise<Uint8Array> {
    return this.#inbox.read(timeoutSeconds, signal);
  }

  /** Throws if the chip has crashed, unless a call has failed with that already. */
  checkPresent(): void {
    this.chip.checkUntold();
  }

  close(): Promise<void> {
    this.chip.close();
    return Promise.resolve();
  }

  #receive(byte: number): void {
    this.#inbox.add(byte);
    this.received.tell(byte);
    const { usart } = this.probe, { length } = this.#inbox, frame = frameCycles(usart.format);
    const hasRoom = length < PACKET_BYTES && (length + 1) * frame <= PACKET_CYCLES;
    // The next frame may be unreadable, and give no byte to end the packet with.
    if (usart.sending && hasRoom) this.#packetEnd.after(2 * frame);
    else this.#deliver();
  }

  #deliver(): void {
    this.#packetEnd.cancel();
    this.clock.noteTraffic();
    this.#inbox.deliver();
  }
}

/** `device` is `uno`, for our firmware, or `uno:FILE`. */
export async function openEmulatedLink(
  device: string,
  line: LineSettings,
  realTime: boolean,
): Promise<Link> {
  const uno = await loadUno(device === "uno" ? undefined : device.slice("uno:".length));
  // A bench listens for itself. Without one, a wrong value must still not pass in silence.
  uno.warnings.listen((warning) => {
    if (uno.warnings.audience > 1) return;
    console.error(plain(`warning: ${device}: ${warning}`, { keepLines: true }));
  });
  return new EmulatedLink(new RunningChip(device, uno, realTime), line);
}
