import { counted } from "../../../base/format.ts";
import { excerpt, plain } from "../../../base/text.ts";

const KEPT_LINES = 10_000, LINES_SHOWN = 5;
/** Binary data has no line endings, and is cut into lines of this many bytes. */
const LONGEST_LINE = 1000;
const CR = 13, LF = 10;

/** A line of text on a serial port, without its ending. */
export interface SerialLine {
  /** When its first byte came or was handed over, in seconds on the emulated clock. */
  readonly time: number;
  /** Which side wrote it. */
  readonly from: "firmware" | "script";
  /** A byte that is not UTF-8 stands as `\xNN`. */
  readonly text: string;
}

interface OpenLine extends Omit<SerialLine, "text"> {
  readonly bytes: number[];
}

function textOf(bytes: readonly number[]): string {
  const text = new TextDecoder().decode(Uint8Array.from(bytes));
  if (!text.includes("\ufffd")) return text;
  return bytes.map((byte) => byte < 0x80 ? String.fromCharCode(byte) : `\\x${byte.toString(16)}`)
    .join("");
}

/** A line for people: `<` came from the firmware, and `>` went to it. */
export function formatLine({ time, from, text }: SerialLine, timed: boolean): string {
  const when = timed ? `${(time * 1000).toFixed(3).padStart(10)} ms  ` : "";
  return `${when}${from === "firmware" ? "<" : ">"} ${plain(text)}`;
}

/** What both sides of a serial port have said, in the order in which the lines began. */
export class Transcript {
  #lines: OpenLine[] = [];
  #dropped = 0;
  readonly #open: Partial<Record<SerialLine["from"], OpenLine>> = {};
  readonly #last = { firmware: 0, script: 0 };

  add(from: SerialLine["from"], byte: number, time: number): void {
    const endsPair = byte === LF && this.#last[from] === CR;
    this.#last[from] = byte;
    if (endsPair) return;
    const line = this.#open[from] ??= this.#begin(from, time);
    const ends = byte === CR || byte === LF;
    if (ends || line.bytes.push(byte) >= LONGEST_LINE) this.#open[from] = undefined;
  }

  /** The newest lines, an unfinished one too. */
  last(count = KEPT_LINES): SerialLine[] {
    return this.#lines.slice(-count).map(({ time, from, bytes }) => (
      { time, from, text: textOf(bytes) }
    ));
  }

  /** For the message of a wait that has timed out. */
  summary(): string {
    const lines = this.last(100).filter(({ from }) => from === "firmware").slice(-LINES_SHOWN);
    if (lines.length === 0) return "The firmware has printed nothing.";
    return `Last serial lines: ${lines.map(({ text }) => excerpt(text)).join(", ")}.`;
  }

  toText(timed: boolean): string {
    const lines = this.last(), lost = this.#dropped + this.#lines.length - lines.length;
    const head = lost > 0 ? [`(after ${counted(lost, "line")})`] : [];
    return [...head, ...lines.map((line) => formatLine(line, timed))].join("\n");
  }

  #begin(from: SerialLine["from"], time: number): OpenLine {
    if (this.#lines.length >= 2 * KEPT_LINES) {
      this.#lines = this.#lines.slice(KEPT_LINES);
      this.#dropped += KEPT_LINES;
    }
    const line = { time, from, bytes: [] };
    this.#lines.push(line);
    return line;
  }
}
