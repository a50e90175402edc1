import { DeviceError, UsageError } from "../../base/errors.ts";
import { excerpt, quoted } from "../../base/text.ts";
import { type Duration, toSeconds } from "../../base/units.ts";
import type { Link } from "./link.ts";
import { checkLink } from "./link_checks.ts";

/** In characters. Anything longer is binary data, or a wrong baud rate. */
export const LONGEST_LINE = 65_536;
const LINES_SHOWN = 5;

/** A line that did not come. It fails a scenario as a check does, not as a broken device. */
class MissingLine extends Error {
  override readonly name = "AssertionError";
}

/** Talks to a device in lines of UTF-8 text. They may end in LF, CR or CRLF, and come in pieces. */
export class LineReader {
  readonly #decoder = new TextDecoder();
  /** Whole lines that have not been read, the next one last. */
  #lines: string[] = [];
  #unfinished = "";
  #afterCr = false;

  /** Takes over the reading of a link. */
  constructor(readonly link: Link) {
    checkLink(link);
  }

  /** Writes text as it is: include the line ending that the device wants. */
  send(text: string): Promise<void> {
    if (typeof text === "string") return this.link.write(new TextEncoder().encode(text));
    const wayOut = "For bytes, use the link's write().";
    return Promise.reject(new UsageError(`Cannot send ${quoted(text)}: give text\n${wayOut}`));
  }

  /** The next line without its ending, or undefined after the timeout or an abort. */
  async readLine(timeout: Duration = 2, signal?: AbortSignal): Promise<string | undefined> {
    const { clock } = this.link;
    const deadline = clock.now() + toSeconds(timeout);
    for (let left = Infinity; this.#lines.length === 0 && left > 0 && !signal?.aborted;) {
      const bytes = await this.link.read(Math.max(0, deadline - clock.now()), signal);
      this.#take(bytes);
      left = bytes.length > 0 ? deadline - clock.now() : 0;
    }
    return this.#lines.pop();
  }

  /**
   * Skips lines until one matches, and returns the match. A string must be the whole line, so that
   * "CONNECTED." is not found in "DISCONNECTED.".
   */
  async expect(pattern: string | RegExp, timeout: Duration = 2): Promise<RegExpExecArray> {
    if (typeof pattern !== "string" && !(pattern instanceof RegExp)) {
      throw new UsageError(`Cannot expect ${quoted(pattern)}: give text or a regular expression`);
    }
    const { clock, name } = this.link;
    const seconds = toSeconds(timeout), deadline = clock.now() + seconds;
    const wanted = typeof pattern === "string"
      ? new RegExp(`^${RegExp.escape(pattern)}$`)
      : new RegExp(pattern);
    const seen: string[] = [];
    do {
      const line = await this.readLine(Math.max(0, deadline - clock.now()));
      if (line === undefined) break;
      const match = wanted.exec(line);
      if (match) return match;
      if (seen.push(excerpt(line)) > LINES_SHOWN) seen.shift();
    } while (this.#lines.length > 0 || clock.now() < deadline);
    if (this.#unfinished) seen.push(`${excerpt(this.#unfinished)} without a line ending`);
    throw new MissingLine(
      `Expected the line ${
        typeof pattern === "string" ? excerpt(pattern) : pattern
      } from ${name} ` +
        `within ${seconds} s\n${
          seen.length > 0 ? `Last seen: ${seen.join(", ")}` : "Nothing came"
        }.`,
    );
  }

  #take(bytes: Uint8Array): void {
    const text = this.#decoder.decode(bytes, { stream: true });
    if (text === "") return;
    const pieces = (this.#afterCr ? text.replace(/^\n/, "") : text).split(/\r\n?|\n/);
    this.#afterCr = text.endsWith("\r");
    pieces[0] = this.#unfinished + pieces[0];
    const overlong = pieces.some(({ length }) => length > LONGEST_LINE);
    this.#unfinished = overlong ? "" : pieces.pop()!;
    if (overlong) {
      throw new DeviceError(
        `Cannot read a line from ${this.link.name}: it is over ${LONGEST_LINE} characters long\n` +
          "Check the baud rate, and that the device sends text.",
      );
    }
    this.#lines = pieces.reverse();
  }
}
