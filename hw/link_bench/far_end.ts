// Finds out what is on a link.
import { DeviceError } from "../../base/errors.ts";
import {
  Command,
  firmwareName,
  MessageParser,
  OUR_FIRMWARE,
  Sysex,
  sysex,
} from "../firmata/protocol.ts";
import { listenFirst } from "../links/boot_silence.ts";
import { bitsPerFrame, DEFAULT_LINE, framingOf, type LineSettings } from "../links/line.ts";
import type { Link } from "../links/link.ts";
import { interferenceNotes } from "./diagnoses.ts";

/** A board restarts for up to 3 s when its port opens, and StandardFirmata then blinks for 2 s. */
const BOOT_SECONDS = 5.5;
const PROBE_SECONDS = 0.4;
const NOISE_KEPT = 512;
const TEXT = /^[\t\n\r -~]{4,}$/;
/** The name under which the portable sketch reports itself. */
const OUR_SKETCH = "gridbench-link";

/** Firmata's firmware query, after what ends any half-sent message. An echo sends it back. */
export const PROBE = Uint8Array.of(Command.endSysex, ...sysex(Sysex.firmware));

export interface Answer {
  /** "link test" is our firmware or our sketch; "firmata" is any other Firmata sketch. */
  readonly kind: "echo" | "link test" | "firmata";
  /** The sketch's name, or "echo". */
  readonly name: string;
  /** The settings at which it answered. */
  readonly line: LineSettings;
  readonly seconds: number;
}

/** Asks a link's far end what it is, and remembers whatever else it hears. */
export class Prober {
  /** The latest bytes that were no answer, one character each. */
  noise = "";

  constructor(readonly link: Link, readonly signal?: AbortSignal) {}

  /** Whether a far end that gave no answer may still take bytes: it was silent, or only printed. */
  get mayListen(): boolean {
    const { link, noise } = this;
    return noise === "" || TEXT.test(noise) && interferenceNotes(link.name, noise).length === 0;
  }

  /** One question at these settings, to which the link is left. */
  async ask(line: LineSettings, seconds = PROBE_SECONDS): Promise<Answer | undefined> {
    const { link, signal } = this, { clock } = link;
    if (!sameLine(link.line, line)) await link.configure(line);
    const parser = new MessageParser();
    // Compared without the top bit, so that a link which drops it is measured and diagnosed.
    const mask = Math.min(0x7f, (1 << line.dataBits) - 1);
    const text = (bytes: Uint8Array) => String.fromCharCode(...bytes.map((byte) => byte & mask));
    const start = clock.now(), deadline = start + seconds + 16 * bitsPerFrame(line) / line.baud;
    const answer = (kind: Answer["kind"], name: string) => ({
      kind,
      name,
      line,
      seconds: clock.now() - start,
    });
    // Not awaited, since flow control can hold a write for ever. A failure shows in the read.
    link.write(PROBE.map((byte) => byte & (1 << line.dataBits) - 1)).catch(() => {});
    for (let heard = ""; clock.now() < deadline;) {
      const bytes = await link.read(Math.max(0, deadline - clock.now()), signal);
      if (bytes.length === 0) break;
      for (const message of parser.push(bytes)) {
        if (message.id !== Sysex.firmware || message.data.length < 2) continue;
        const name = firmwareName(message);
        return answer([OUR_FIRMWARE, OUR_SKETCH].includes(name) ? "link test" : "firmata", name);
      }
      this.#remember(bytes);
      heard = heard.slice(-PROBE.length) + text(bytes.subarray(-NOISE_KEPT));
      if (heard.includes(text(PROBE.subarray(1)))) return answer("echo", "echo");
    }
  }

  /** Reads until nothing has come for `seconds`, but not for ever. */
  async awaitQuiet(seconds: number): Promise<void> {
    const { link } = this, deadline = link.clock.now() + 1 + 4 * seconds;
    while (link.clock.now() < deadline) {
      const bytes = await link.read(seconds, this.signal);
      if (bytes.length === 0) return;
      this.#remember(bytes);
    }
  }

  /**
   * Tries the likely settings in turn while a board may still be starting. Firmata's come first, so
   * that a board which is up is not sent garbage.
   */
  async find(wanted: LineSettings): Promise<Answer | undefined> {
    const { link, signal } = this, deadline = link.clock.now() + BOOT_SECONDS;
    const [first, ...others] = linesToTry(link, wanted);
    this.#remember(await listenFirst(link, signal));
    for (let round = 0; !signal?.aborted; round++) {
      const last = link.clock.now() >= deadline, seconds = PROBE_SECONDS * (1 + round / 2);
      let answer = await this.ask(first, seconds);
      if (answer && round === 0) return answer;
      for (const line of last ? [] : others) answer ??= await this.ask(line);
      if (answer) {
        // It may answer earlier questions yet, or take any rate and have woken only just now.
        await this.awaitQuiet(Math.max(seconds, round * PROBE_SECONDS));
        return answer.line === first ? answer : await this.ask(first, seconds) ?? answer;
      }
      if (last) return;
    }
  }

  /** Why `find` found nothing. */
  failure(wanted: LineSettings): DeviceError {
    const { link, noise } = this;
    const tried = link.fixedLine
      ? ""
      : ` at ${linesToTry(link, wanted).map(describeLine).join(" or ")}`;
    const [what, fix] = noise === ""
      ? [
        `silence${tried}`,
        `Check the wiring${wanted.rtscts ? ", CTS" : ""} and the baud rate, and that it runs ` +
        "an echo sketch, gridbench's firmware or Firmata.",
      ]
      : TEXT.test(noise)
      ? [
        `it sends text such as ${
          JSON.stringify(noise.trim().split(/[\r\n]+/).at(-1)!.slice(0, 40))
        }, but no answer`,
        "It runs another sketch: flash an echo sketch or gridbench's firmware.",
      ]
      : [
        `only garbage comes${tried}`,
        "The baud rate or framing is probably wrong, or else the sketch: give its rate with --baud.",
      ];
    const [cause = fix] = interferenceNotes(link.name, noise);
    return new DeviceError(`Cannot test ${link.name}: ${what}\n${cause}`);
  }

  #remember(bytes: Uint8Array): void {
    const text = String.fromCharCode(...bytes.subarray(-NOISE_KEPT));
    this.noise = (this.noise + text).slice(-NOISE_KEPT);
  }
}

export function describeLine(line: LineSettings): string {
  const framing = framingOf(line);
  return `${line.baud} baud${framing === "8N1" ? "" : ` ${framing}`}`;
}

export function sameLine(a: LineSettings, b: LineSettings): boolean {
  return describeLine(a) === describeLine(b);
}

function linesToTry(link: Link, wanted: LineSettings): LineSettings[] {
  const { baud, dataBits, parity, stopBits } = DEFAULT_LINE;
  const firmata = { ...wanted, baud, dataBits, parity, stopBits };
  const lines = link.fixedLine ? [wanted] : [firmata, wanted, { ...firmata, baud: 115_200 }];
  return lines.filter((line, at) => lines.findIndex((other) => sameLine(line, other)) === at);
}
