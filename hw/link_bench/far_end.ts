// Finds out what is on a link.
import type { DeviceError } from "../../base/errors.ts";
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
import { isReadable, noAnswerError, type Overheard } from "./no_answer.ts";
import { contentOf } from "./recognition/stream_checker.ts";
import { RESTART_SECONDS } from "./run_counts.ts";

/** A board restarts for up to 3 s when its port opens, and StandardFirmata then blinks for 2 s. */
const BOOT_SECONDS = 5.5;
const PROBE_SECONDS = 0.4;
const GREETING_SECONDS = 0.05, EMULATED_START_SECONDS = 2.5;
const NOISE_KEPT = 512;
const SPACE = 0x20;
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
  /** The latest bytes that were no answer, for each line setting. */
  readonly #noise = new Map<string, Uint8Array>();

  constructor(readonly link: Link, readonly signal?: AbortSignal) {}

  /** Whether a far end that gave no answer may still take bytes: it was silent, or made sense. */
  mayListen(line: LineSettings): boolean {
    const heard = this.#heardAt(line), text = String.fromCharCode(...heard.bytes);
    return text === "" || isReadable(heard) && interferenceNotes(this.link.name, text).length === 0;
  }

  /** In place of the search: takes the far end for an echo, and times one harmless byte. */
  async assumeEcho(line: LineSettings): Promise<Answer | undefined> {
    const { link, signal } = this, { clock } = link, deadline = clock.now() + RESTART_SECONDS;
    if (!sameLine(link.line, line)) await link.configure(line);
    for (let tries = 0; clock.now() < deadline && !signal?.aborted; tries++) {
      const start = clock.now();
      link.write(Uint8Array.of(SPACE & (1 << line.dataBits) - 1)).catch(() => {});
      if ((await link.read(RESTART_SECONDS / 3, signal)).length === 0) continue;
      const seconds = clock.now() - start;
      await this.awaitQuiet(tries === 0 ? 0.01 + seconds : PROBE_SECONDS);
      return { kind: "echo", name: "echo", line, seconds };
    }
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
    // A greeting comes only once, and can be read only at the rate that the user asked for.
    if (!sameLine(first, link.line)) {
      // A port has had its silence by now. On the emulator a wait costs next to nothing.
      if (link.probe) this.#remember(await link.read(EMULATED_START_SECONDS, signal));
      await this.awaitQuiet(GREETING_SECONDS);
    }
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
      // A far end that is counting has started, and would have answered by now.
      const { kind } = contentOf(this.#heardAt(wanted).bytes);
      if (last || round > 0 && (kind === "counter" || kind === "numbered lines")) return;
    }
  }

  /** Why `find` found nothing. */
  failure(wanted: LineSettings): DeviceError {
    const tried = linesToTry(this.link, wanted).filter((line) => !sameLine(line, wanted));
    const heard = [wanted, ...tried].map((line) => this.#heardAt(line));
    return noAnswerError(this.link.name, heard, wanted.rtscts);
  }

  #heardAt(line: LineSettings): Overheard {
    const name = describeLine(line), bytes = this.#noise.get(name) ?? new Uint8Array();
    return { at: this.link.fixedLine ? "" : ` at ${name}`, bytes };
  }

  #remember(bytes: Uint8Array): void {
    const { line } = this.link,
      all = [...this.#heardAt(line).bytes, ...bytes.subarray(-NOISE_KEPT)];
    this.#noise.set(describeLine(line), Uint8Array.from(all.slice(-NOISE_KEPT)));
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
