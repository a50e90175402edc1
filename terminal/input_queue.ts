import process from "node:process";
import type { Input } from "../core/ui/input.ts";
import { InputDecoder } from "./input_decoder.ts";

/** How long after an ESC the rest of a sequence may come. */
const SEQUENCE_WAIT_MS = 40;
/** Input that nobody reads must not grow without end. */
const MOST_QUEUED = 10_000;

/** Reads stdin as input events. Unlike a pending `Deno.stdin.read`, it can let go of stdin. */
export class InputQueue {
  readonly #decoder = new InputDecoder();
  readonly #queued: Input[] = [];
  readonly #readers = new Set<(input: Input) => void>();
  #pause: ReturnType<typeof setTimeout> | undefined;

  /** `accept` sees each input as it arrives, and says whether to queue it. */
  constructor(
    private readonly accept: (input: Input) => boolean,
    private readonly onEnd: () => void,
  ) {
    process.stdin.on("data", this.#receive).on("end", onEnd).on("error", onEnd).resume();
    // Only a reader keeps the process alive, so that a script ends where its code does.
    process.stdin.unref();
  }

  get length(): number {
    return this.#queued.length;
  }

  put(input: Input): void {
    if (!this.accept(input)) return;
    const [reader] = this.#readers;
    if (reader) reader(input);
    else if (this.#queued.length < MOST_QUEUED) this.#queued.push(input);
  }

  poll(): Input | undefined {
    return this.#queued.shift();
  }

  /** The next input, or nothing once the time is up. */
  next(seconds = Infinity): Promise<Input | undefined> {
    if (this.#queued.length > 0) return Promise.resolve(this.poll());
    return new Promise((resolve) => {
      const reader = (input?: Input) => {
        clearTimeout(timer);
        this.#readers.delete(reader);
        if (this.#readers.size === 0) process.stdin.unref();
        resolve(input);
      };
      const timer = seconds * 1000 < 2 ** 31
        ? setTimeout(() => reader(), seconds * 1000)
        : undefined;
      this.#readers.add(reader);
      process.stdin.ref();
    });
  }

  close(): void {
    clearTimeout(this.#pause);
    process.stdin.off("data", this.#receive).off("end", this.onEnd).off("error", this.onEnd)
      .pause();
    process.stdin.ref();
  }

  readonly #receive = (bytes: Uint8Array): void => {
    clearTimeout(this.#pause);
    for (const input of this.#decoder.push(bytes)) this.put(input);
    if (!this.#decoder.waiting) return;
    this.#pause = setTimeout(
      () => this.#decoder.flush().forEach((input) => this.put(input)),
      SEQUENCE_WAIT_MS,
    );
  };
}
