import { changeLine, type LineOptions, type LineSettings } from "../links/line.ts";
import type { Link } from "../links/link.ts";
import { checkBytes, checkHeartbeat, checkTimeout, closedError } from "../links/link_checks.ts";
import { CPU_HZ } from "../uno_clock.ts";
import type { Alarm } from "./chip/core.ts";
import { EmulatedClock } from "./emulated_clock.ts";
import { loadFirmware } from "./firmware_file.ts";
import { Uno } from "./uno.ts";
import { UsbBridge } from "./usb_bridge.ts";
import { frameCycles } from "./wire.ts";

/** What is kept for a script that does not read. Later bytes are lost, as in a full driver. */
const UNREAD_LIMIT_BYTES = 1 << 20;
/** Waking the host costs more than emulating a byte, so those of a burst reach it in packets. */
const PACKET_BYTES = 24, PACKET_CYCLES = CPU_HZ / 4000;

/** The serial line to an emulated Uno. A burst has arrived when its last stop bit has, either way. */
class EmulatedLink implements Link {
  readonly clock: EmulatedClock;
  readonly #bridge: UsbBridge;
  readonly #packetEnd: Alarm;
  readonly #readers = new Set<() => void>();
  #incoming: number[] = [];
  #closed = false;

  constructor(
    readonly name: string,
    readonly probe: Uno,
    public line: LineSettings,
    realTime: boolean,
  ) {
    this.clock = new EmulatedClock(probe.core, realTime);
    this.#bridge = new UsbBridge(probe, line, (byte) => this.#receive(byte));
    this.#packetEnd = probe.core.alarm(() => this.#deliver(), { lasts: true });
  }

  configure(line: LineOptions): Promise<void> {
    return Promise.try(() => {
      if (this.#closed) throw closedError(this.name);
      this.#bridge.settings = this.line = changeLine(this.line, line);
    });
  }

  write(bytes: Uint8Array): Promise<void> {
    return Promise.try(() => {
      checkBytes(bytes);
      if (this.#closed) throw closedError(this.name);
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

  async read(timeoutSeconds: number, signal?: AbortSignal): Promise<Uint8Array> {
    checkTimeout(timeoutSeconds);
    if (this.#incoming.length === 0 && !signal?.aborted && !this.#closed) {
      await new Promise<void>((resolve) => {
        const wake = () => {
          this.#readers.delete(wake);
          cancel?.();
          signal?.removeEventListener("abort", wake);
          resolve();
        };
        const cancel = timeoutSeconds < Infinity ? this.clock.after(timeoutSeconds, wake) : null;
        this.#readers.add(wake);
        signal?.addEventListener("abort", wake);
      });
    }
    if (this.#closed) throw closedError(this.name);
    const bytes = new Uint8Array(this.#incoming);
    this.#incoming = [];
    return bytes;
  }

  close(): Promise<void> {
    this.#closed = true;
    this.clock.stop();
    this.#wakeReaders();
    return Promise.resolve();
  }

  #receive(byte: number): void {
    if (this.#incoming.length < UNREAD_LIMIT_BYTES) this.#incoming.push(byte);
    const { usart } = this.probe, { length } = this.#incoming, frame = frameCycles(usart.format);
    const hasRoom = length < PACKET_BYTES && (length + 1) * frame <= PACKET_CYCLES;
    // The next frame may be unreadable, and give no byte to end the packet with.
    if (usart.sending && hasRoom) this.#packetEnd.after(2 * frame);
    else this.#deliver();
  }

  #deliver(): void {
    this.#packetEnd.cancel();
    this.clock.noteTraffic();
    if (this.#readers.size === 0 || this.#incoming.length === 0) return;
    this.clock.pause();
    this.#wakeReaders();
  }

  #wakeReaders(): void {
    for (const wake of this.#readers) wake();
  }
}

/** `device` is `uno`, for our firmware, or `uno:FILE.hex`. */
export async function openEmulatedLink(
  device: string,
  line: LineSettings,
  realTime: boolean,
): Promise<Link> {
  const flash = await loadFirmware(device === "uno" ? undefined : device.slice("uno:".length));
  return new EmulatedLink(device, new Uno(flash), line, realTime);
}
