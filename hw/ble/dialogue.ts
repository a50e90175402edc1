import { DeviceError } from "../../base/errors.ts";
import { excerpt } from "../../base/text.ts";
import { LineReader } from "../links/line_reader.ts";
import type { Link } from "../links/link.ts";

/** A string must be the whole line, so that "CONNECTED." is not found in "DISCONNECTED.". */
export type LinePattern = string | RegExp;

/** Hears every line in turn, and says whether it is the one. */
export type LineTest = (line: string) => boolean;

/** "silent" is a timeout, and "refused" a line that reports a failure. */
export type TransferStop = "interrupted" | "silent" | "refused" | "disconnected";

export interface Failure {
  readonly ended: TransferStop;
  /** Such as: it answered "ERROR". */
  readonly why: string;
}

export interface Expectation {
  readonly answer: LinePattern | LineTest;
  readonly refusal?: LinePattern;
  readonly disconnect?: LinePattern;
  readonly timeout: number;
  readonly signal?: AbortSignal;
  /** Sends the text again this often, for a device that may still be starting. */
  readonly repeatSeconds?: number;
  /** Hears each line that is none of the above. */
  readonly onOther?: (line: string) => void;
}

const QUIET_SECONDS = 0.05, LONGEST_DRAIN_SECONDS = 0.5;

function matches(line: string, pattern: LinePattern | LineTest | undefined): boolean {
  if (typeof pattern === "function") return pattern(line);
  return pattern instanceof RegExp ? line.search(pattern) >= 0 : line === pattern;
}

/** Commands and their answers, with a device that talks in lines. */
export class Dialogue {
  readonly #reader: LineReader;

  constructor(readonly link: Link) {
    this.#reader = new LineReader(link);
  }

  /** Drops what an earlier program left unread, which could pass for an answer. */
  async drain(): Promise<void> {
    const { link } = this, deadline = link.clock.now() + LONGEST_DRAIN_SECONDS;
    while ((await link.read(QUIET_SECONDS)).length > 0 && link.clock.now() < deadline) continue;
  }

  /** Sends text as it is. Returns why the answer did not come, or nothing where it did. */
  async ask(text: string, expected: Expectation): Promise<Failure | undefined> {
    // A device that has stopped reading blocks the write, so the wait must not start after it. If
    // the write fails, so does the read.
    const { repeatSeconds } = expected;
    let stopRepeating = () => {};
    const send = () => {
      this.#reader.send(text).catch(() => {});
      if (repeatSeconds) stopRepeating = this.link.clock.after(repeatSeconds, send);
    };
    send();
    try {
      return await this.#await(expected);
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      return { ended: "disconnected", why: error.message.replace(/^\w/, (c) => c.toLowerCase()) };
    } finally {
      stopRepeating();
    }
  }

  async #await(expected: Expectation): Promise<Failure | undefined> {
    const { answer, refusal, disconnect, timeout, signal, onOther } = expected;
    const { clock } = this.link, deadline = clock.now() + timeout;
    let last = "";
    for (let left = timeout; left > 0; left = deadline - clock.now()) {
      const line = (await this.#reader.readLine(left, signal))?.trim();
      if (line === undefined) break;
      if (matches(line, answer)) return undefined;
      if (matches(line, refusal)) return { ended: "refused", why: `it answered ${excerpt(line)}` };
      if (matches(line, disconnect)) return { ended: "disconnected", why: "the peer disconnected" };
      onOther?.(line);
      last = line || last;
    }
    if (signal?.aborted) return { ended: "interrupted", why: "it was interrupted" };
    const seen = last ? `; its last line was ${excerpt(last)}` : "";
    return { ended: "silent", why: `no answer came in ${timeout} s${seen}` };
  }
}
