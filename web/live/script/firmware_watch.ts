import { UsageError } from "../../../base/errors.ts";
import { plain } from "../../../base/text.ts";
import {
  type DisplayView,
  type FirmwareView,
  type Hold,
  PIN_COUNT,
  type SerialLine,
} from "../../../components/live/firmware_state.ts";
import type { Stretch } from "../../../components/live/state.ts";
import type { EmulatedLink } from "../../../hw/emulator/emulated_link.ts";
import type { Firmware } from "../../../hw/emulator/harness/firmware.ts";
import { Transcript } from "../../../hw/emulator/harness/transcript.ts";
import type { Ssd1306 } from "../../../hw/emulator/parts/ssd1306.ts";
import { EdgeRecorder } from "./edge_recorder.ts";

const SHOWN_LINES = 200;
/** A click can be shorter than a firmware's debouncing, or arrive with both its ends at once. */
const SHORTEST_PRESS_SECONDS = 0.1;
/** Typing faster than the line carries must not fill the memory. */
const MOST_UNSENT_BYTES = 4096;
const PINS = Array.from({ length: PIN_COUNT }, (_, pin) => pin);
const I2C_PINS = [18, 19];

interface Hand {
  readonly value: boolean | number;
  readonly since: number;
  cancelRelease?: () => void;
}

function isDisplay(device: object): device is Ssd1306 {
  return "kind" in device && device.kind === "ssd1306";
}

function pictureOf(place: string, { on, scrolling, width, height, pixels }: Ssd1306): DisplayView {
  const all = Array.from(pixels, (lit) => lit ? "#" : ".").join("");
  const rows = Array.from({ length: height }, (_, y) => all.slice(y * width, (y + 1) * width));
  return { place, on, scrolling, rows };
}

/** Looks at a firmware for the page, and reaches it through the calls that a script has. */
export class FirmwareWatch {
  readonly #edges: EdgeRecorder;
  readonly #transcript = new Transcript();
  readonly #moved = new Set<number>();
  readonly #driven = new Set<number>();
  readonly #hands = new Map<number, Hand>();
  /** Undefined once more has been said. */
  #lines: SerialLine[] | undefined;
  #displays: { version: string; views: DisplayView[] } = { version: "", views: [] };

  constructor(readonly firmware: Firmware) {
    this.#edges = new EdgeRecorder({
      level: (pin) => firmware.pin(pin).level,
      watch: (pin, onEdge) => firmware.pin(pin).watch(onEdge),
    }, firmware.clock);
    this.#edges.collect(PINS);
    firmware.on("serial", ({ time, from, bytes }) => {
      for (const byte of bytes) this.#transcript.add(from, byte, time);
      this.#lines = undefined;
    });
  }

  /** The newest lines. Control characters but for tabs are spelled out. */
  get serial(): SerialLine[] {
    return this.#lines ??= this.#transcript.last(SHOWN_LINES).map((line) => (
      { ...line, text: line.text.split("\t").map((part) => plain(part)).join("\t") }
    ));
  }

  get displays(): DisplayView[] {
    const found = this.firmware.connections.flatMap(({ place, device }) =>
      isDisplay(device) ? [{ place, device }] : []
    );
    const version = found.map(({ place, device }) => `${place} ${device.transfers}`).join();
    if (version !== this.#displays.version) {
      const views = found.map(({ place, device }) => pictureOf(place, device));
      this.#displays = { version, views };
    }
    return this.#displays.views;
  }

  describe(): FirmwareView {
    const { name, crash = null, resets, connections } = this.firmware;
    const hasI2c = connections.some(({ place }) => place.startsWith("I²C"));
    const pins = PINS.map((pin) => {
      const { level, isOutput } = this.firmware.pin(pin);
      if (isOutput || hasI2c && I2C_PINS.includes(pin)) this.#driven.add(pin);
      const held = this.#hands.get(pin)?.value ?? null;
      return { pin, high: level, driven: this.#driven.has(pin), held };
    });
    return { name, pins, crash, lastReset: resets.at(-1) ?? null };
  }

  /** The edges since the last call, of the pins that have ever moved. */
  collect(): Stretch[] {
    return this.#edges.collect(PINS).filter(({ pin, edges }) => {
      if (edges.length > 0) this.#moved.add(pin);
      return this.#moved.has(pin);
    });
  }

  async type(text: string): Promise<void> {
    const { serial } = this.firmware, { backlog } = serial.link as EmulatedLink;
    if (backlog > MOST_UNSENT_BYTES) {
      throw new UsageError(`Cannot send that text: ${backlog} bytes are still on their way`);
    }
    await serial.send(text);
  }

  hold(pin: number, value: Hold): void {
    const { clock } = this.firmware, target = this.firmware.pin(pin), hand = this.#hands.get(pin);
    if (value === null) {
      if (!hand || hand.cancelRelease) return;
      const left = Math.max(0, hand.since + SHORTEST_PRESS_SECONDS - clock.now());
      hand.cancelRelease = clock.after(left, () => this.#release(pin));
      return;
    }
    if (target.isOutput) throw new UsageError(`Cannot set pin ${pin}: the firmware drives it`);
    if (typeof value === "number") target.setVolts(value);
    else target.set(value);
    hand?.cancelRelease?.();
    this.#hands.set(pin, { value, since: clock.now() });
  }

  /** Lets go of every pin that the page holds. */
  releaseAll(): void {
    for (const pin of this.#hands.keys()) this.#release(pin);
  }

  /** Stops watching the pins, until the next `collect`. */
  detach(): void {
    this.#edges.detach();
  }

  #release(pin: number): void {
    this.#hands.get(pin)?.cancelRelease?.();
    this.#hands.delete(pin);
    this.firmware.pin(pin).release();
  }
}
