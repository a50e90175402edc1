// Finds out what a device's own stream holds, and checks as much of it as can be checked.
import { CounterChecker } from "./counter.ts";
import { findCounter } from "./find_counter.ts";
import { findNumbering, LineChecker, type LineCounts } from "./numbered_lines.ts";
import { isText, quoteBytes } from "./quoting.ts";

/** What a stream was found to hold. */
export interface StreamContent {
  /** Only a counter and numbered lines can be verified. */
  kind: "counter" | "numbered lines" | "text" | "binary";
  /** In words, such as "a 16-bit little-endian counter". */
  description: string;
  /** A line of it in quotes, or a few bytes in hexadecimal. */
  sample: string;
  /** The size of a counter's values. */
  bits?: 8 | 16 | 32;
  /** Null where the run was too short to tell. Absent for 8 bits. */
  byteOrder?: "little" | "big" | null;
  /** How often the count began anew, as after a reset. What was lost then is not known. */
  restarts?: number;
  /** Bytes that were not checked, such as a greeting before the count. */
  unchecked: number;
}

/** What the check of a stream found. A count of bytes is NaN unless it held a counter. */
export interface StreamAccount {
  content: StreamContent;
  lost: number;
  corrupted: number;
  extra: number;
  lines?: LineCounts;
}

/** Enough for any counter to carry many times. */
const SAMPLE_BYTES = 16_384;
/** A long start-up log may come first, so a sample that holds no count is not the last word. */
const MOST_SAMPLES = 4;
const UNKNOWN_COUNTS = { lost: NaN, corrupted: NaN, extra: NaN };

function describeCounter({ shape }: CounterChecker, orderKnown: boolean) {
  const { width, littleEndian, first, period } = shape, bits = 8 * width as 8 | 16 | 32;
  if (width === 1) return { bits, description: `a counter from ${first} to ${first + period - 1}` };
  const byteOrder = !orderKnown ? null : littleEndian ? "little" as const : "big" as const;
  const order = byteOrder ? ` ${byteOrder}-endian` : "";
  return { bits, byteOrder, description: `a ${bits}-bit${order} counter` };
}

/** Takes a stream in pieces of any size, in a fixed amount of memory. */
export class StreamChecker {
  readonly #sample = new Uint8Array(SAMPLE_BYTES);
  #sampled = 0;
  #samples = 0;
  #total = 0;
  #skipped = 0;
  #looks: Pick<StreamContent, "kind" | "sample"> = { kind: "binary", sample: "" };
  #checker: CounterChecker | LineChecker | undefined;
  #orderKnown = false;

  push(bytes: Uint8Array): void {
    this.#total += bytes.length;
    let rest = bytes;
    while (!this.#checker && this.#samples < MOST_SAMPLES && rest.length > 0) {
      const taken = rest.subarray(0, SAMPLE_BYTES - this.#sampled);
      this.#sample.set(taken, this.#sampled);
      this.#sampled += taken.length;
      rest = rest.subarray(taken.length);
      if (this.#sampled === SAMPLE_BYTES) this.#recognise();
    }
    this.#checker?.push(rest);
  }

  /** The account of the whole stream. Call it once, at the end. */
  finish(): StreamAccount {
    // A scrap at the end of a long stream says nothing about it.
    if (!this.#checker && this.#sampled > this.#skipped / 10) this.#recognise();
    const checker = this.#checker, { kind, sample } = this.#looks;
    if (!checker) {
      const description = kind === "text" ? "text" : "bytes that are neither text nor a counter";
      return { content: { kind, description, sample, unchecked: this.#total }, ...UNKNOWN_COUNTS };
    }
    checker.finish();
    const common = { sample, restarts: checker.restarts, unchecked: this.#skipped };
    if (checker instanceof LineChecker) {
      const { step } = checker.numbering;
      const description = `numbered lines${step === 1 ? "" : `, in steps of ${step}`}`;
      const content = { kind: "numbered lines" as const, description, ...common };
      return { content, ...UNKNOWN_COUNTS, lines: checker.counts };
    }
    const { lost, corrupted, extra } = checker, unchecked = this.#skipped + checker.unchecked;
    const counter = describeCounter(checker, this.#orderKnown);
    const content = { kind: "counter" as const, ...counter, ...common, unchecked };
    return { content, lost, corrupted, extra };
  }

  #recognise(): void {
    const sample = this.#sample.subarray(0, this.#sampled), counter = findCounter(sample);
    const numbering = counter ? undefined : findNumbering(sample);
    this.#checker = counter
      ? new CounterChecker(counter.shape)
      : numbering && new LineChecker(numbering);
    this.#orderKnown = counter?.orderKnown ?? false;
    this.#checker?.push(sample);
    // Its second half, since a greeting may come before a count.
    const shown = counter ? sample.subarray(sample.length >> 1) : sample;
    this.#looks = { kind: isText(sample) ? "text" : "binary", sample: quoteBytes(shown) };
    if (!this.#checker) this.#skipped += sample.length;
    this.#sampled = 0;
    this.#samples++;
  }
}

/** What a few bytes hold. */
export function contentOf(bytes: Uint8Array): StreamContent {
  const checker = new StreamChecker();
  checker.push(bytes);
  return checker.finish().content;
}
